/**
 * Finds the carrier and the clock of GMSK without knowing its bits. Squaring doubles the quarter turn of each symbol,
 * which leaves, on average, x(t)² ∝ cos(π(t − τ))·exp(2j(ωt + φ)): two spectral lines, one symbol rate apart.
 * Their centre gives the frequency, the sum of their phases the carrier's, and the difference the timing.
 */
import { Fft, kernels } from "../../../native/index.ts";
import { channelFilter } from "../pulse.ts";

/** The largest carrier offset, in symbol rates. At 0.25, a run of ones would look like a run of zeros. */
export const MAX_OFFSET = 0.2;
/** The two lines' summed power, over what noise gives one bin, that counts as a signal. */
const THRESHOLD = 10;
/** There are more ways for noise to make a pair off the nominal rate, so such a pair must be this much better. */
const OFF_NOMINAL = 1.8;

export interface Carrier {
  /** Turns a sample. */
  readonly step: number;
  /** Samples from one symbol to the next. */
  readonly period: number;
  /** The instant of some symbol, in samples. */
  readonly position: number;
  /** That symbol's phase, but for a half turn. */
  readonly phase: number;
  readonly amplitude: number;
}

export class GmskAcquisition {
  private readonly native = kernels();
  private readonly taps: Float32Array;
  private readonly decimation: number;
  private readonly squares: Float32Array;
  private readonly turned: Float32Array;
  private readonly fft: Fft;
  private readonly spectrum: Float64Array;
  private readonly magnitudes: Float64Array;

  /** It looks at `length` samples at a time. */
  constructor(
    private readonly samplesPerSymbol: number,
    length: number,
    private readonly maxError = 0,
  ) {
    this.taps = channelFilter(samplesPerSymbol);
    this.decimation = Math.floor(samplesPerSymbol / 2);
    const count = Math.floor((length - this.taps.length) / this.decimation) + 1;
    const size = 2 ** Math.ceil(Math.log2(1.5 * count));
    this.squares = new Float32Array(2 * count);
    this.turned = new Float32Array(2 * count);
    this.fft = new Fft(size);
    this.spectrum = new Float64Array(2 * size);
    this.magnitudes = new Float64Array(size);
  }

  /** Undefined when the lines do not stand out. The carrier's `position` is within half a symbol of `near`. */
  find(x: Float32Array, near: number): Carrier | undefined {
    const { squares, decimation, samplesPerSymbol } = this;
    this.native.fir(squares, x, this.taps, 2, decimation);
    let second = 0;
    for (let i = 0; i < squares.length; i += 2) second += squares[i] * squares[i] + squares[i + 1] * squares[i + 1];
    if (!(second > 0 && Number.isFinite(second))) return undefined;
    let fourth = 0;
    for (let i = 0; i < squares.length; i += 2) {
      const re = squares[i];
      const im = squares[i + 1];
      squares[i] = (re * re - im * im) / second;
      squares[i + 1] = (2 * re * im) / second;
      fourth += ((re * re + im * im) / second) ** 2;
    }

    // Frequencies here are in turns a decimated sample.
    const nominal = decimation / samplesPerSymbol / 2;
    const { centre, half } = this.strongestPair(nominal);
    const period = decimation / half / 2;
    const upper = this.line(centre + half);
    const lower = this.line(centre - half);
    // The filter leaves about 1.4 independent samples a symbol.
    const threshold = half === nominal ? THRESHOLD : OFF_NOMINAL * THRESHOLD;
    if (upper.power + lower.power < (threshold * fourth) / (2 * half * 1.4)) return undefined;

    const origin = this.taps.length >> 1;
    const step = centre / decimation / 2;
    const first = origin + ((lower.phase - upper.phase) / (2 * Math.PI)) * period;
    const symbols = Math.round((near - first) / period);
    const position = first + symbols * period;
    const phase = (upper.phase + lower.phase) / 4 + (symbols * Math.PI) / 2 + 2 * Math.PI * step * (position - origin);
    return { step, period, position, phase, amplitude: Math.sqrt(fourth * second) };
  }

  /** The best two lines, which lie `half` to each side of their centre, or as much more or less as the clock may be off. */
  private strongestPair(half: number): { centre: number; half: number } {
    const { spectrum, magnitudes } = this;
    const size = magnitudes.length;
    this.fft.transform(spectrum, this.squares);
    for (let i = 0; i < size; i++) magnitudes[i] = Math.sqrt(spectrum[2 * i] ** 2 + spectrum[2 * i + 1] ** 2);
    const at = (bin: number): number => magnitudes[bin & (size - 1)];
    const apart = Math.round(2 * half * size);
    const reach = 4 * MAX_OFFSET * half * size + 1;
    // The product prefers two fair lines to the strong one that 0101… has between them. A run of ones has only one.
    const scoreOf = (low: number, high: number): number => at(low) * at(high) + 0.02 * (at(low) ** 2 + at(high) ** 2);
    let best = 0;
    let most = -1;
    for (let low = Math.ceil(-reach - apart / 2); low <= reach - apart / 2; low++) {
      const score = scoreOf(low, low + apart);
      if (score > most) {
        most = score;
        best = low;
      }
    }
    const refined = (guess: number): number => {
      let bin = guess;
      while (Math.abs(bin - guess) < 3 && Math.max(at(bin - 1), at(bin + 1)) > at(bin)) {
        bin += at(bin + 1) > at(bin - 1) ? 1 : -1;
      }
      const shift = (at(bin + 1) - at(bin - 1)) / (2 * (2 * at(bin) - at(bin - 1) - at(bin + 1)));
      return (bin + (Math.abs(shift) <= 0.5 ? shift : 0)) / size;
    };
    const strongest = (middle: number, within: number): number => {
      let found = Math.round(middle);
      for (let bin = Math.ceil(middle - within); bin <= middle + within; bin++)
        found = at(bin) > at(found) ? bin : found;
      return found;
    };
    // Off the nominal rate, one of the pair is the strongest line of its side.
    const slack = this.maxError * apart;
    const [left, right] = [strongest(-apart / 2, reach), strongest(apart / 2, reach)];
    const pairs = [
      [left, strongest(left + apart, slack)],
      [strongest(right - apart, slack), right],
    ];
    const [low, high] = scoreOf(pairs[0][0], pairs[0][1]) > scoreOf(pairs[1][0], pairs[1][1]) ? pairs[0] : pairs[1];
    const balanced = Math.min(at(low), at(high)) > 0.4 * Math.max(at(low), at(high));
    if (balanced && (scoreOf(low, high) > OFF_NOMINAL * most || (Math.abs(low - best) <= 2 && high - low !== apart))) {
      const [lower, upper] = [refined(low), refined(high)];
      if (Math.abs(upper - lower - 2 * half) > 1 / size)
        return { centre: (lower + upper) / 2, half: (upper - lower) / 2 };
    }
    const share = at(best) ** 2 / (at(best) ** 2 + at(best + apart) ** 2) || 0;
    return { centre: share * (refined(best) + half) + (1 - share) * (refined(best + apart) - half), half };
  }

  private line(frequency: number): { power: number; phase: number } {
    const { turned } = this;
    this.native.rotate(turned, this.squares, 0, -frequency, 0);
    let re = 0;
    let im = 0;
    for (let i = 0; i < turned.length; i += 2) {
      re += turned[i];
      im += turned[i + 1];
    }
    return { power: re * re + im * im, phase: Math.atan2(im, re) };
  }
}
