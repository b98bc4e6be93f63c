import { array, defineBlock, integer, message, number, optional, ValueError } from "../../../core/block/index.ts";
import { FrameTransform, kernels, MAP } from "../../../native/index.ts";
import { Mixer, raise } from "../../math/index.ts";
import { FiniteGuard, Rearrangement, Scratch } from "../../stream/index.ts";

/** Bins on each side of a line, beyond its own skirts, that it is compared with. */
const NEIGHBOURS = 48;

/** Finds the strongest line in the spectrum of a signal's `order`th power. */
class LineFinder {
  private readonly native = kernels();
  private readonly transform: FrameTransform;
  private readonly scaled: Float32Array;
  private readonly spectrum: Float32Array;
  private readonly powers: Float32Array;
  private readonly sum = new Float64Array(2);
  private readonly peak = new Float32Array(1);
  private readonly place = new Int32Array(1);

  /** `reach` is the largest offset, in turns a sample. */
  constructor(
    private readonly order: number,
    length: number,
    private readonly reach: number,
  ) {
    // Half of the transform is padding, so that a line between two bins loses little.
    const size = 2 ** Math.ceil(Math.log2(2 * length));
    this.transform = new FrameTransform(size, { first: size / 2 });
    this.scaled = new Float32Array(2 * length);
    this.spectrum = new Float32Array(2 * size);
    this.powers = new Float32Array(size);
  }

  /** The offset in turns a sample, and the line's power over the mean of the bins about it. */
  find(x: Float32Array): { step: number; strength: number } {
    const { native, order, spectrum, powers, sum } = this;
    const scaled = this.scaled.subarray(0, x.length);
    native.correlate(sum, x, x);
    if (!(sum[0] > 0 && Number.isFinite(sum[0]))) return { step: 0, strength: 0 };
    native.gain(scaled, x, Math.sqrt(x.length / 2 / sum[0]));
    const raised = spectrum.fill(0, x.length).subarray(0, x.length);
    if (order <= 4) raise(raised, scaled, order, 2);
    else {
      // A high power of the magnitude would leave only the noise's peaks, so it is only squared.
      const [sizes, angles] = [powers.subarray(0, x.length / 2), powers.subarray(x.length / 2, x.length)];
      native.power(sizes, scaled);
      native.map(angles, scaled, MAP.phase, 0, 0);
      native.gain(angles, angles, order);
      native.fromPolar(raised, sizes, angles);
    }
    this.transform.apply(spectrum, spectrum);
    native.power(powers, spectrum);
    const middle = powers.length / 2;
    const side = Math.min(Math.ceil(this.reach * order * powers.length), middle);
    const searched = powers.subarray(middle - side, middle + side + 1);
    native.peakFrames(this.peak, this.place, searched, searched.length, 1);
    const bin = middle - side + this.place[0];
    const [before, at, after] = [-1, 0, 1].map((apart) =>
      Math.sqrt(powers.at((bin + apart) % powers.length) as number),
    );
    const shift = (after - before) / (2 * (2 * at - before - after));
    let around = 0;
    for (let apart = 6; apart < 6 + NEIGHBOURS; apart++) {
      around += powers[(bin + apart) % powers.length] + (powers.at(bin - apart) as number);
    }
    const step = (bin - middle + (Math.abs(shift) <= 0.5 ? shift : 0)) / (order * powers.length);
    return { step, strength: Math.min((2 * NEIGHBOURS * at * at) / around, 1e30) || 0 };
  }
}

export default defineBlock({
  type: "sync.frequency_search",
  summary: "Finds a coarse carrier offset by an FFT, and removes it.",
  description:
    "Raised to the power `order`, a signal has a line at that many times its offset. Each window is corrected by its " +
    "own estimate, with no jump of phase, so a signal is centred from its first window on. A window without a clear " +
    "line keeps the last estimate. Filter a weak or narrow signal first.",
  params: {
    order: array(integer({ minimum: 1, maximum: 16 }), {
      default: [4],
      minItems: 1,
      maxItems: 4,
      description:
        "1 for a carrier, 2 for BPSK, 4 for QPSK and QAM, 8 for 8-PSK. Of a list, the first that shows a line counts.",
    }),
    window: integer({
      default: 4096,
      minimum: 64,
      maximum: 2 ** 18,
      description: "Samples in each estimate, which it holds back.",
    }),
    stride: integer({
      default: 1,
      minimum: 1,
      maximum: 16,
      description: "Looks only at the last of each so many samples, such as the symbols' centres.",
    }),
    max_offset: optional(
      number({
        unit: "Hz",
        exclusiveMinimum: 0,
        description: "How far to search either way; rate/(2·order·stride) at most, and by default.",
      }),
    ),
    threshold: number({
      unit: "amplitude",
      default: 10 ** (13 / 20),
      minimum: 1,
      description: "How far the line must stand above the bins about it; 13 dB by default.",
    }),
  },
  inputs: { in: "complex" },
  outputs: { out: "complex", found: message({ frequency: number({ unit: "Hz" }), strength_db: number() }) },
  example: { order: 2, window: 1024 },
  plan({ order, window, stride, max_offset = 0 }, { rate }) {
    if (window % stride !== 0 || window < 64 * stride)
      throw new ValueError(`it must be a multiple of "stride", from 64 times.`, "window");
    const most = rate / (2 * order[0] * stride);
    if (max_offset > most) throw new ValueError(`at this order and rate, it can be ${most} Hz at most.`, "max_offset");
    return { hold: window - 1 };
  },
  create({ order, window, stride, max_offset, threshold }, { inputs: { in: input }, outputs: { out, found }, warn }) {
    const reach = max_offset === undefined ? 1 : (stride * max_offset) / input.rate;
    const finders = order.map((power) => new LineFinder(power, window / stride, reach));
    /** The last window's estimate, if it had one. */
    let last: number | undefined;

    function estimate(x: Float32Array): { step: number; strength: number } | undefined {
      for (const [i, finder] of finders.entries()) {
        const { step, strength } = finder.find(x);
        if (strength <= threshold * threshold) continue;
        // The power cannot tell offsets 1/order apart, so a carrier that drifts past the edge is followed there.
        const wraps = last === undefined ? 0 : Math.round((last - step) * order[i]) / order[i];
        return { step: step + (Math.abs(step + wraps - Number(last)) < 0.1 / order[i] ? wraps : 0), strength };
      }
      return undefined;
    }

    const centres = new Rearrangement("complex", [[0, stride - 1, 1]], 1, stride);
    const scratch = new Scratch();
    const guard = new FiniteGuard(input, warn);
    const mixer = new Mixer(0);
    /** The samples before this one have their estimate. */
    let known = 0;
    return {
      lookahead: window,
      frequencyShift: () => Number.NaN,
      work() {
        const end = Math.min(
          input.ended ? input.count : Math.min(input.count, input.available - window + 1),
          out.count,
        );
        let done = 0;
        while (done < end) {
          const index = input.index + done;
          if (index === known) {
            const x = input.samples.subarray(2 * done, 2 * Math.min(done + window, input.available));
            const seen = scratch.take(2 * Math.floor(x.length / 2 / stride));
            centres.apply(seen, guard.clean(x, done));
            const line = estimate(seen);
            last = line?.step;
            known += window;
            if (line) {
              const { step, strength } = line;
              mixer.retune(-step / stride, index);
              found.emit(
                { frequency: (step * input.rate) / stride, strength_db: 10 * Math.log10(strength) },
                input.timeAt(done),
              );
            }
          }
          const to = Math.min(end, known - input.index);
          mixer.apply(out.samples.subarray(2 * done, 2 * to), input.samples.subarray(2 * done, 2 * to), index);
          done = to;
        }
        input.consume(done);
        out.produce(done);
      },
    };
  },
});
