export const MAX_MEAN_SAMPLES = 2 ** 22;

/**
 * The mean of the last `length` samples, at a cost that does not depend on the length. The running sum is replaced
 * by a fresh one on every lap, so rounding errors, even those of a huge sample, are gone a lap later.
 */
export class RunningMean {
  private readonly ring: Float32Array;
  /** For each part of a sample, the running sum and the sum of this lap. */
  private readonly sums = new Float64Array(4);
  private at = 0;

  constructor(
    length: number,
    private readonly width: 1 | 2,
  ) {
    this.ring = new Float32Array(length * width);
  }

  /** `y` may be `x`. */
  apply(y: Float32Array, x: Float32Array): void {
    const { ring, sums, width } = this;
    const scale = width / ring.length;
    for (let part = 0; part < width; part++) {
      let running = sums[2 * part];
      let lap = sums[2 * part + 1];
      for (let i = part, at = this.at + part; i < y.length; i += width) {
        const value = x[i];
        running += value - ring[at];
        lap += value;
        ring[at] = value;
        at += width;
        if (at >= ring.length) {
          at = part;
          running = lap;
          lap = 0;
        }
        y[i] = running * scale;
      }
      sums[2 * part] = running;
      sums[2 * part + 1] = lap;
    }
    this.at = (this.at + y.length) % ring.length;
  }
}
