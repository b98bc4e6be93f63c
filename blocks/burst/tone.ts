import { kernels } from "../../native/index.ts";

const TURN = 2 * Math.PI;
/** Each lag is this many times the one before, whose estimate settles its whole turns. */
const LAG_RATIO = 4;

export interface Tone {
  /** Radians a sample. */
  readonly step: number;
  /** At the middle of the samples. */
  readonly phase: number;
  readonly power: number;
  /** The power of all that is not the tone. */
  readonly rest: number;
}

/**
 * Fits one tone to complex samples. The frequency comes from autocorrelations at growing lags, the last at two thirds
 * of the length, which at high SNR is within 0.6 dB of the Cramér-Rao bound.
 */
export class ToneFit {
  private readonly native = kernels();
  private readonly sum = new Float64Array(2);
  private model = new Float32Array(0);

  /** Needs two samples or more. */
  of(x: Float32Array): Tone {
    const { native, sum } = this;
    const count = x.length / 2;
    const last = Math.floor((2 * count) / 3);
    let step = 0;
    for (let lag = 1; ; lag = Math.min(lag * LAG_RATIO, last)) {
      native.correlate(sum, x.subarray(2 * lag), x.subarray(0, 2 * (count - lag)));
      const error = Math.atan2(sum[1], sum[0]) - step * lag;
      step += (error - TURN * Math.round(error / TURN)) / lag;
      if (lag === last) break;
    }
    if (Number.isNaN(step)) return { step, phase: step, power: step, rest: step };
    if (this.model.length < x.length) this.model = new Float32Array(2 * x.length);
    const model = this.model.subarray(0, x.length).fill(0);
    for (let i = 0; i < model.length; i += 2) model[i] = 1;
    native.rotate(model, model, (-step * (count - 1)) / 2 / TURN, step / TURN, 0);
    native.correlate(sum, x, model);
    const phase = Math.atan2(sum[1], sum[0]);
    const power = (sum[0] ** 2 + sum[1] ** 2) / count ** 2;
    native.correlate(sum, x, x);
    return { step, phase, power, rest: sum[0] / count - power };
  }
}
