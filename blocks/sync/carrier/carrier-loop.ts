import { Follower, weightOf } from "../../analog/index.ts";
import { clamp, type LoopGains } from "../loop-filter.ts";

const TURN = 2 * Math.PI;
/** Samples over which a Costas loop learns the signal's amplitude. */
const LEVEL_SAMPLES = 100;
const [COS_EIGHTH, SIN_EIGHTH] = [Math.cos(Math.PI / 8), Math.sin(Math.PI / 8)];
/** The oscillator turns the nearest of these steps by a short series: good to 10⁻⁸, and faster than Math.cos. */
const STEPS = 1024;

export interface CarrierOptions {
  /** Points in the constellation: 1 for a plain carrier, or 2, 4 or 8. */
  readonly order: number;
  readonly rate: number;
  readonly centreHz: number;
  readonly maxOffsetHz: number;
}

const TAN_EIGHTH = SIN_EIGHTH / COS_EIGHTH;

/** The angle to 10⁻⁶, and 0 in silence. A series about the nearest multiple of 45° is faster than Math.atan2. */
export function angleOf(re: number, im: number): number {
  const across = Math.abs(re);
  const up = Math.abs(im);
  if (up <= TAN_EIGHTH * re) return re === 0 ? 0 : smallArctangent(im / re);
  let angle: number;
  if (up <= TAN_EIGHTH * across) angle = smallArctangent(up / across);
  else if (across <= TAN_EIGHTH * up) angle = Math.PI / 2 - smallArctangent(across / up);
  else angle = Math.PI / 4 + smallArctangent((up - across) / (up + across));
  return (1 - 2 * Number(im < 0)) * (Math.PI / 2 + Math.sign(re) * (angle - Math.PI / 2));
}

function smallArctangent(t: number): number {
  const t2 = t * t;
  const t4 = t2 * t2;
  return t * (1 - t2 * (1 / 3) + t4 * (1 / 5 - t2 * (1 / 7) + t4 * (1 / 9 - t2 * (1 / 11) + t4 * (1 / 13))));
}

/** A second-order loop that turns a carrier, or the points of a PSK signal, to a fixed phase. */
export class CarrierLoop {
  private readonly level = new Follower(weightOf(LEVEL_SAMPLES));
  private readonly cosines = Float64Array.from({ length: STEPS }, (_, k) => Math.cos((TURN * k) / STEPS));
  private phase = 0;
  /** From the centre, in radians a sample. */
  private offset = 0;
  /** What that gains a sample, while the loop is of the third order. */
  private ramp = 0;
  private rampGain = 0;

  constructor(
    private readonly options: CarrierOptions,
    public gains: LoopGains,
  ) {}

  /** A third integrator follows a steady change of frequency with no error of phase. It suits only a locked loop. */
  followRamps(on: boolean): void {
    this.rampGain = on ? (this.gains.integral * this.gains.proportional) / 16 : 0;
    if (!on) this.ramp = 0;
  }

  /** Moves the oscillator to this frequency, keeping its phase. */
  retune(hertz: number): void {
    this.offset = (TURN * (hertz - this.options.centreHz)) / this.options.rate;
  }

  /**
   * Writes x turned back by the oscillator to `y`, and the oscillator's frequency in hertz and its samples. It learns
   * nothing from the first `idle` samples.
   */
  track(y: Float32Array, x: Float32Array, frequency: Float32Array, carrier?: Float32Array, idle = 0): void {
    const { order, rate, centreHz, maxOffsetHz } = this.options;
    const { proportional, integral } = this.gains;
    const { cosines, rampGain } = this;
    const toHz = rate / TURN;
    const centre = centreHz / toHz;
    const limit = maxOffsetHz / toHz;
    let { phase, offset, ramp } = this;
    for (let i = 0; i < y.length; i += 2) {
      const nearest = Math.floor(phase * (STEPS / TURN) + 0.5);
      const rest = phase - nearest * (TURN / STEPS);
      const shrink = 1 - 0.5 * rest * rest;
      const tableCos = cosines[nearest & (STEPS - 1)];
      const tableSin = cosines[(nearest - STEPS / 4) & (STEPS - 1)];
      const cos = tableCos * shrink - tableSin * rest;
      const sin = tableSin * shrink + tableCos * rest;
      const re = x[i] * cos + x[i + 1] * sin;
      const im = x[i + 1] * cos - x[i] * sin;
      y[i] = re;
      y[i + 1] = im;
      if (carrier) {
        carrier[i] = cos;
        carrier[i + 1] = sin;
      }
      let error = 0;
      if (i >= 2 * idle) error = order === 1 ? angleOf(re, im) : this.decisionError(re, im, order);
      ramp += rampGain * error;
      offset = clamp(offset + ramp + integral * error, limit);
      phase += centre + offset + proportional * error;
      if (Math.abs(phase) > Math.PI) phase -= TURN * Math.round(phase / TURN);
      frequency[i >> 1] = (centre + offset) * toHz;
    }
    this.phase = phase;
    this.offset = offset;
    this.ramp = ramp;
  }

  /** Im(y·conj(d)) over the mean of Re(y·conj(d)), where d is the nearest point. */
  private decisionError(re: number, im: number, order: number): number {
    const steep = order === 8 && Math.abs(im) > Math.abs(re);
    const wide = order === 8 ? COS_EIGHTH : 1;
    const narrow = order === 8 ? SIN_EIGHTH : order === 4 ? 1 : 0;
    const pointRe = (steep ? narrow : wide) * (2 * Number(re > 0) - 1);
    const pointIm = (steep ? wide : narrow) * (2 * Number(im > 0) - 1);
    return clamp((im * pointRe - re * pointIm) / this.level.next(re * pointRe + im * pointIm), 2);
  }
}
