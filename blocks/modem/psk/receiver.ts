import type { StreamOutput } from "../../../core/block/index.ts";
import { kernels } from "../../../native/index.ts";
import { Follower, weightOf } from "../../analog/index.ts";
import { gray } from "../../coding/index.ts";
import { gainsOf, type Receiver } from "../symbol-receiver.ts";
import { PskCarrier } from "./carrier.ts";
import type { BitsPerSymbol } from "./psk.ts";

/** Symbols over which their level is learnt. */
const LEVEL_SYMBOLS = 256;

interface Outputs {
  readonly out: StreamOutput<Uint8Array>;
  readonly soft: StreamOutput<Float32Array>;
  readonly symbols: StreamOutput<Float32Array>;
}

/** A matched filter before the clock recovery, and a Costas loop after it. */
export class PskReceiver implements Receiver {
  readonly width = 2;
  readonly history: number;
  readonly carrier: PskCarrier;
  private readonly native = kernels();
  private readonly taps: Float32Array;
  private readonly power = new Follower(weightOf(LEVEL_SYMBOLS));
  /** The last symbol's point, and how far it lay from the borders to the next point up and the next down. */
  private last = 0;
  private lastUp = 0;
  private lastDown = 0;

  constructor(
    readonly bitsPerSymbol: BitsPerSymbol,
    taps: readonly number[],
    carrierBandwidth: number,
    private readonly differential: boolean,
    private readonly outputs: Outputs,
  ) {
    this.taps = Float32Array.from(taps);
    this.history = taps.length - 1;
    this.carrier = new PskCarrier(2 * bitsPerSymbol, gainsOf(carrierBandwidth));
  }

  filter(y: Float32Array, x: Float32Array): void {
    this.native.fir(y, x, this.taps, 2, 1);
  }

  decide(at: number, z: Float32Array, idle: number): void {
    const { bitsPerSymbol: each, differential, outputs } = this;
    const [bits, soft, symbols] = [outputs.out.samples, outputs.soft.samples, outputs.symbols.samples];
    this.carrier.remove(z.subarray(2 * idle));
    for (let k = 0, n = at; 2 * k < z.length; k++, n += each) {
      const scale = k < idle ? 0 : 1 / Math.sqrt(this.power.next(z[2 * k] ** 2 + z[2 * k + 1] ** 2));
      const re = z[2 * k] * scale;
      const im = z[2 * k + 1] * scale;
      const right = Number(z[2 * k] > 0);
      const point = each === 1 ? right : gray(2 * Number(z[2 * k + 1] < 0) + 1 - right);
      const step = (differential ? point - this.last : point) & (2 * each - 1);
      const up = each === 1 ? Math.abs(re) : Math.SQRT2 * Math.abs(point & 1 ? im : re);
      const down = each === 1 ? up : Math.SQRT2 * Math.abs(point & 1 ? re : im);
      // A step is one more if this symbol is a point further up, or the last was one further down.
      const more = differential ? Math.min(up, this.lastDown) : up;
      const less = differential ? Math.min(down, this.lastUp) : down;
      this.last = point;
      this.lastUp = up;
      this.lastDown = down;
      for (let i = 0; i < each; i++) {
        const bit = (gray(step) >> (each - 1 - i)) & 1;
        bits[n + i] = bit;
        soft[n + i] = (2 * bit - 1) * ((step + i) & 1 ? more : less);
        symbols[2 * (n + i)] = re;
        symbols[2 * (n + i) + 1] = im;
      }
    }
  }
}
