/** Carries sound from one clock to another, by resampling a little faster or slower to keep a queue at its length. */

/** Samples on each side of the interpolator, and its fractions of a sample. */
const [HALF, ROWS] = [16, 512];
/** A second of excess in the queue would speed the sound up by this share, and the most by which it does. */
const [GAIN, MOST] = [0.05, 0.005];
/** The queue's length is averaged over this many seconds, since samples come in chunks. */
const SMOOTHING = 2;

export const SOUND_RATES = { minimum: 4e3, maximum: 192e3 };

/** Whether such a stream can be played. */
export function isSound({ type, rate }: { type: string; rate: number }): boolean {
  return type === "real" && rate >= SOUND_RATES.minimum && rate <= SOUND_RATES.maximum;
}

function interpolators(): Float32Array {
  return Float32Array.from({ length: (ROWS + 1) * 2 * HALF }, (_, i) => {
    const t = (i % (2 * HALF)) - (HALF - 1) - Math.floor(i / (2 * HALF)) / ROWS;
    const blackman = 0.42 + 0.5 * Math.cos((Math.PI * t) / HALF) + 0.08 * Math.cos((2 * Math.PI * t) / HALF);
    return Number.isInteger(t) ? Number(t === 0) : (blackman * Math.sin(Math.PI * t)) / (Math.PI * t);
  });
}

export class ClockBridge {
  /** Zeros that push the last sample out. */
  static readonly DRAIN = HALF;
  /** The share by which it now plays faster than the nominal rates say. */
  haste = 0;
  private readonly bank = interpolators();
  private pasts: Float32Array[] = [];
  /** Of the next output, in samples from the start of `pasts`. */
  private position = HALF - 1;
  private excess = 0;
  private learnt = 0;

  /** `step` is the nominal input samples for each output, about 1 or less. */
  constructor(private readonly step: number) {}

  /** The queue has been `excess` seconds too long for the last so many seconds. */
  steer(excess: number, seconds: number): void {
    const limited = (share: number): number => Math.min(Math.max(share, -MOST), MOST);
    this.excess += (excess - this.excess) * Math.min(seconds / SMOOTHING, 1);
    // Critically damped.
    this.learnt = limited(this.learnt + (GAIN * GAIN * this.excess * Math.min(seconds, SMOOTHING)) / 4);
    this.haste = limited(this.learnt + GAIN * this.excess);
  }

  /** Takes equally many samples of each channel. What comes out is within ±1, and never NaN. */
  carry(channels: readonly Float32Array[]): Float32Array[] {
    const { bank, position } = this;
    const step = this.step * (1 + this.haste);
    const whole = channels.map((x, channel) => {
      const past = this.pasts[channel] ?? new Float32Array(HALF - 1);
      const all = new Float32Array(past.length + x.length);
      all.set(past);
      for (let n = 0; n < x.length; n++) all[past.length + n] = Math.min(Math.max(x[n], -1), 1) || 0;
      return all;
    });
    const count = Math.max(Math.ceil((whole[0].length - HALF - position) / step), 0);
    const spent = Math.floor(position + count * step) - (HALF - 1);
    this.pasts = whole.map((all) => all.subarray(spent));
    this.position += count * step - spent;
    return whole.map((all) => {
      const y = new Float32Array(count);
      for (let k = 0; k < count; k++) {
        const at = position + k * step;
        const first = Math.floor(at) - (HALF - 1);
        const row = 2 * HALF * Math.round((at % 1) * ROWS);
        let sum = 0;
        for (let j = 0; j < 2 * HALF; j++) sum += all[first + j] * bank[row + j];
        y[k] = Math.min(Math.max(sum, -1), 1) || 0;
      }
      return y;
    });
  }
}
