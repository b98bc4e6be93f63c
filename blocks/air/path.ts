import { Random } from "../../core/index.ts";
import { kernels } from "../../native/index.ts";
import type { LinkSettings } from "./settings.ts";
import type { Piece } from "./transmitter.ts";

/** The way from one transmit stream to one receive stream, as plain data. */
export interface Route extends Pick<LinkSettings, "from" | "to" | "gain" | "phase" | "loss"> {
  readonly sender: number;
  readonly delaySamples: number;
  /** How far above the receiver's frequency the sender is tuned, in turns a sample. */
  readonly shift: number;
}

/** What is under way along one route: y[n] = gain·exp(j(phase + 2π·shift·n))·x[n − delay]. */
export class Path {
  /** In order of time. */
  readonly pieces: Piece[] = [];
  private readonly native = kernels();
  private readonly random: Random;
  private readonly re: number;
  private readonly im: number;
  private burst = 0;
  private lost = false;

  constructor(
    readonly route: Route,
    seed: number,
  ) {
    this.random = Random.fromSeed(seed).fork(`link from ${route.from} to ${route.to}`);
    const drawn = 2 * Math.PI * this.random.uniform();
    const phase = route.phase === "random" ? drawn : route.phase;
    this.re = route.gain * Math.cos(phase);
    this.im = route.gain * Math.sin(phase);
  }

  /** The first sample that the waiting pieces reach; Infinity if there are none. */
  get start(): number {
    return this.pieces.length > 0 ? this.pieces[0].index + this.route.delaySamples : Number.POSITIVE_INFINITY;
  }

  /** The sample after the last that they reach. */
  get end(): number {
    return this.pieces.length > 0 ? this.endOf(this.pieces[this.pieces.length - 1]) : 0;
  }

  take(piece: Piece): void {
    if (piece.burst !== this.burst) this.lost = this.route.loss > 0 && this.random.uniform() < this.route.loss;
    this.burst = piece.burst;
    if (!this.lost) this.pieces.push(piece);
  }

  /** Adds what arrives from sample `index` on to `sum`. */
  addTo(sum: Float32Array, index: number): void {
    const { delaySamples, shift } = this.route;
    for (const piece of this.pieces) {
      const arrival = piece.index + delaySamples;
      const from = Math.max(arrival, index);
      const length = Math.min(this.endOf(piece), index + sum.length / 2) - from;
      if (length <= 0) continue;
      let x = part(piece.samples, from - arrival, length);
      if (shift !== 0) {
        x = x.slice();
        this.native.rotate(x, x, 0, shift, from);
      }
      this.native.mix(part(sum, from - index, length), x, this.re, this.im);
    }
  }

  /** Drops the pieces that have wholly arrived before sample `index`. */
  forget(index: number): void {
    while (this.pieces.length > 0 && this.endOf(this.pieces[0]) <= index) this.pieces.shift();
  }

  private endOf({ index, samples }: Piece): number {
    return index + this.route.delaySamples + samples.length / 2;
  }
}

/** `length` complex samples from `offset` on. */
export function part(x: Float32Array, offset: number, length: number): Float32Array {
  return 2 * length === x.length ? x : x.subarray(2 * offset, 2 * (offset + length));
}

/** The paths of some routes, by sender. */
export function pathsOf(routes: readonly Route[], seed: number): Map<number, Path> {
  return new Map(routes.map((route) => [route.sender, new Path(route, seed)]));
}
