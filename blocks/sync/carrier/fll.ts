import { defineBlock, number, optional, ValueError } from "../../../core/block/index.ts";
import { kernels } from "../../../native/index.ts";
import { Follower, weightOf } from "../../analog/index.ts";
import { sinc } from "../../filter/index.ts";
import { Mixer } from "../../math/index.ts";
import { FiniteGuard } from "../../stream/index.ts";
import { clamp } from "../loop-filter.ts";

/** Symbols between two corrections. */
const SEGMENT = 32;
/** The weight of each error in their mean, and how far that must be from zero for the loop to widen. */
const [BIAS_WEIGHT, SIGMAS] = [1 / 16, 4.5];
/** At its widest, the loop takes one over this of each error. */
const YOUNGEST = 5;

/** Half a cosine, twice as wide as the roll-off, about the signal's upper edge (side 1) or its lower one (−1). Reversed. */
function edgeFilter(samplesPerSymbol: number, rolloff: number, side: number): Float32Array {
  const half = Math.ceil((1.25 * samplesPerSymbol) / rolloff);
  const taps = Array.from({ length: 2 * half + 1 }).flatMap((_, j) => {
    const t = (half - j) / samplesPerSymbol;
    const size = (sinc(2 * rolloff * t - 0.5) + sinc(2 * rolloff * t + 0.5)) / half;
    const angle = side * Math.PI * (1 + rolloff) * t;
    return [size * Math.cos(angle), size * Math.sin(angle)];
  });
  return Float32Array.from(taps);
}

export default defineBlock({
  type: "sync.fll",
  summary: "A frequency-locked loop: centres a PSK or QAM signal by balancing the edges of its spectrum.",
  description:
    "Put it before the matched filter. It needs no clock, works at any level, pulls in from about one symbol rate " +
    "away and follows Doppler. What it leaves is for a carrier loop. `frequency` is the offset in hertz.",
  params: {
    samples_per_symbol: number({ default: 4, minimum: 2, maximum: 256, description: "It need not be whole." }),
    rolloff: number({ default: 0.35, minimum: 0.05, maximum: 1, description: "The pulse's excess bandwidth." }),
    bandwidth: optional(
      number({
        unit: "Hz",
        exclusiveMinimum: 0,
        tunable: true,
        description:
          "The loop's noise bandwidth once it has settled; 0.001% of the symbol rate by default. It widens by itself while it is off.",
      }),
    ),
  },
  inputs: { in: "complex" },
  outputs: { out: "complex", frequency: "real" },
  plan({ bandwidth = 0, samples_per_symbol }, { rate }) {
    const most = rate / samples_per_symbol / (8 * SEGMENT);
    if (bandwidth > most) throw new ValueError(`this loop can be ${most} Hz wide at most.`, "bandwidth");
    return {};
  },
  create({ samples_per_symbol: period, rolloff, bandwidth }, { inputs: { in: input }, warn }) {
    const native = kernels();
    const guard = new FiniteGuard(input, warn);
    const mixer = new Mixer(0);
    const edges = [1, -1].map((side) => edgeFilter(period, rolloff, side));
    // The edges are narrow, so one sample a symbol tells all there is of their power.
    const stride = Math.floor(period);
    const length = SEGMENT * stride;
    const recent = new Float32Array(edges[0].length + 2 * length);
    const edge = new Float32Array(2 * SEGMENT);
    const sum = new Float64Array(2);
    const level = new Follower(weightOf(2), weightOf(16));
    let [step, bias, jitter, last, seen, age] = [0, 0, 0, 0, 0, YOUNGEST];

    function powerAt(taps: Float32Array): number {
      native.firComplex(edge, recent, taps, stride);
      native.correlate(sum, edge, edge);
      return Number.isFinite(sum[0]) ? sum[0] : 0;
    }

    function correct(index: number): void {
      const upper = powerAt(edges[0]);
      const lower = powerAt(edges[1]);
      recent.copyWithin(0, 2 * length);
      if (index - length < input.startup) return;
      // Near the centre, the imbalance is 4/rolloff times the offset in symbol rates.
      const offset = (clamp((upper - lower) / level.next(upper + lower), 1) * rolloff) / 4 / period;
      bias += (offset - bias) * BIAS_WEIGHT;
      jitter += ((offset - last) ** 2 / 2 - jitter) / Math.min(++seen, 256);
      last = offset;
      // The estimate is a plain mean, which is started afresh while the errors lean clearly to one side.
      age = bias * bias > (SIGMAS * SIGMAS * jitter * BIAS_WEIGHT) / 2 ? Math.max(0.8 * age, YOUNGEST) : age + 1;
      const settled = 4 * length * (bandwidth === undefined ? 1e-5 / period : bandwidth / input.rate);
      age = Math.min(age, 1 / settled);
      step = clamp(step + offset / age, 0.5);
      mixer.retune(-step, index);
    }

    return {
      frequencyShift: () => Number.NaN,
      process({ in: raw }, { out: y, frequency }) {
        const x = guard.clean(raw);
        for (let from = 0, to = 0; from < frequency.length; from = to) {
          const filled = (input.index + from) % length;
          to = Math.min(frequency.length, from + length - filled);
          const piece = y.subarray(2 * from, 2 * to);
          mixer.apply(piece, x.subarray(2 * from, 2 * to), input.index + from);
          recent.set(piece, edges[0].length + 2 * filled);
          frequency.fill(step * input.rate, from, to);
          if (filled + to - from === length) correct(input.index + to);
        }
      },
      update(next) {
        bandwidth = next.bandwidth;
      },
    };
  },
});
