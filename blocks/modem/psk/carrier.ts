import { Scratch } from "../../stream/index.ts";
import { CarrierLoop, type LoopGains } from "../../sync/index.ts";
import type { Carrier } from "../doppler.ts";
import { fitTone } from "../packet/tone-fit.ts";

/** In symbol rates. The fourth power of QPSK is ambiguous from 1/8 on. */
const MAX_OFFSET = 0.11;
/** Symbols in one estimate. */
const WINDOW = 128;
const LAGS = [1, 2, 4, 8, 16, 32];
/** The tone's amplitude, out of 1, that noise reaches less than once in 10,000 windows. */
const THRESHOLD = 0.35;
const STILL_LOCKED = 0.15;
/** A loop this near to the estimate, in symbol rates, is left alone. */
const TOLERANCE = 0.005;

/**
 * A Costas loop alone takes thousands of symbols to pull in a few per cent of the symbol rate. Raising M-PSK to the
 * Mth power leaves a tone at M times the offset, so the loop is moved there whenever it is far away.
 */
export class PskCarrier implements Carrier {
  readonly range = 0.08;
  locked = false;
  offset = 0;
  private readonly loop: CarrierLoop;
  private readonly scratch = new Scratch();
  private readonly powers = new Float64Array(2 * WINDOW);
  private filled = 0;
  /** Over the window so far, the sum of cos(order × each symbol's error of phase). */
  private agreement = 0;

  constructor(
    private readonly order: number,
    gains: LoopGains,
  ) {
    this.loop = new CarrierLoop({ order, rate: 1, centreHz: 0, maxOffsetHz: MAX_OFFSET }, gains);
  }

  /** Removes the carrier from the symbols, in place. */
  remove(symbols: Float32Array): void {
    for (let from = 0; from < symbols.length; ) {
      const z = symbols.subarray(from, from + this.powers.length - this.filled);
      from += z.length;
      this.collect(z);
      const frequencies = this.scratch.take(z.length / 2);
      this.loop.track(z, z, frequencies);
      this.offset = frequencies[frequencies.length - 1];
      this.judge(z);
      if (this.filled < this.powers.length) return;
      this.locked = this.agreement > (this.locked ? STILL_LOCKED : THRESHOLD) * WINDOW;
      this.filled = this.agreement = 0;
      this.loop.followRamps(this.locked);
      if (this.locked) continue;
      const { turn, re, im } = fitTone(this.powers, LAGS);
      const offset = turn / (2 * Math.PI * this.order);
      if (Math.hypot(re, im) > THRESHOLD && Math.abs(offset - this.offset) > TOLERANCE) this.loop.retune(offset);
    }
  }

  shift(by: number): void {
    this.offset -= by;
    this.loop.retune(this.offset);
  }

  private judge(z: Float32Array): void {
    let sum = this.agreement;
    for (let i = 0; i < z.length; i += 2) {
      const twice = (z[i] * z[i] - z[i + 1] * z[i + 1]) / (z[i] * z[i] + z[i + 1] * z[i + 1] || 1);
      sum += this.order === 2 ? twice : 1 - 2 * twice * twice;
    }
    this.agreement = sum;
  }

  private collect(z: Float32Array): void {
    for (let i = 0; i < z.length; i += 2) {
      const power = z[i] * z[i] + z[i + 1] * z[i + 1] || 1;
      const re = (z[i] * z[i] - z[i + 1] * z[i + 1]) / power;
      const im = (2 * z[i] * z[i + 1]) / power;
      this.powers[this.filled++] = this.order === 2 ? re : re * re - im * im;
      this.powers[this.filled++] = this.order === 2 ? im : 2 * re * im;
    }
  }
}
