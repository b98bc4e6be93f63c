import { Follower, weightOf } from "../analog/index.ts";
import { interpolator } from "../filter/index.ts";
import { clamp, type LoopGains } from "./loop-filter.ts";

export const DETECTORS = ["gardner", "mueller_muller"] as const;
export type Detector = (typeof DETECTORS)[number];

/** Each detector's slope a symbol of error, for raised-cosine pulses with a roll-off of 0.35. */
const SLOPES: Readonly<Record<Detector, number>> = { gardner: 1.078, mueller_muller: 1.781 };
/** Samples that the interpolator needs on each side. */
export const HALF = 4;
const ROWS = 128;
/** Symbols over which the signal's level is learnt. */
const LEVEL_SYMBOLS = 32;
/** A filter can overflow on finite samples. What a float cannot hold counts as zero. */
const LARGEST = 3.4e38;

export interface TimingOptions {
  readonly samplesPerSymbol: number;
  readonly detector: Detector;
  /** The largest relative error of the symbol rate. */
  readonly maxError: number;
  readonly width: 1 | 2;
}

/** A second-order loop that moves the sampling instants to the centres of the symbols. */
export class TimingLoop {
  /** The next symbol lies at input sample `whole` + `fraction`. */
  whole = 0;
  fraction = 0;
  private readonly taps = Float64Array.from(interpolator({ interpolation: ROWS, decimation: 1 }, 0.5, HALF).taps);
  private readonly level = new Follower(weightOf(LEVEL_SYMBOLS));
  private readonly previous = new Float64Array(2);
  /** The relative error of the symbol period. */
  private stretch = 0;

  constructor(
    private readonly options: TimingOptions,
    public gains: LoopGains,
  ) {}

  /** Writes the next symbol as sample `k` of `y`, and moves on. x[0] is input sample `origin`. */
  next(y: Float32Array, k: number, x: Float32Array, origin: number): void {
    const { samplesPerSymbol, detector, maxError, width } = this.options;
    const at = this.whole - origin;
    let error = 0;
    let level = 0;
    for (let part = 0; part < width; part++) {
      const now = this.sample(x, at, this.fraction, part);
      const before = this.previous[part];
      if (detector === "gardner") {
        error += (before - now) * this.sample(x, at, this.fraction - (samplesPerSymbol * (1 + this.stretch)) / 2, part);
        level += now * now;
      } else {
        error += Math.sign(before) * now - Math.sign(now) * before;
        level += Math.abs(now);
      }
      y[k * width + part] = this.previous[part] = now;
    }
    const early = clamp(error / (SLOPES[detector] * this.level.next(level)), 1);
    this.stretch = clamp(this.stretch + this.gains.integral * early, maxError);
    const ahead = this.fraction + samplesPerSymbol * (1 + clamp(this.stretch + this.gains.proportional * early, 0.5));
    this.whole += Math.floor(ahead);
    this.fraction = ahead - Math.floor(ahead);
  }

  /** One part of the signal at sample `at` + `offset` of `x`. */
  private sample(x: Float32Array, at: number, offset: number, part: number): number {
    const { taps } = this;
    const { width } = this.options;
    const whole = Math.floor(offset);
    const row = Math.round((offset - whole) * ROWS);
    const newest = (at + whole + HALF) * width + part;
    let sum = 0;
    for (let j = 0; j < 2 * HALF; j++) sum += taps[j * ROWS + row] * x[newest - j * width];
    return Math.abs(sum) < LARGEST ? sum : 0;
  }
}
