import { alignedFloats, kernels } from "../../../native/index.ts";
import { Rearrangement, runsOf, Scratch } from "../../stream/index.ts";
import type { Code } from "./code.ts";

/** The kernel's least. A shorter code gets states that differ only in bits which it has forgotten. */
const LEAST_STATES = 32;
const IMPOSSIBLE = -1e35;

/** The Viterbi algorithm on soft bits. Each step's decisions are a row, until they have been traced back. */
export class Viterbi {
  /** Steps after which the paths have merged: a whole number of the puncturing's periods. */
  readonly depth: number;
  private readonly native = kernels();
  private readonly metrics: Float32Array;
  private readonly signs: Float32Array;
  private readonly words: number;
  private readonly restore: Rearrangement | undefined;
  private readonly padded = new Scratch();
  private readonly restored = new Scratch();
  private decisions = new Int32Array(0);
  private rows = 0;

  constructor(private readonly code: Code) {
    const { constraint, outputs, table, steps, sent } = code;
    const states = Math.max(2 ** (constraint - 1), LEAST_STATES);
    const half = states / 2;
    const period = steps * outputs;
    this.depth = steps * Math.ceil((constraint * (sent.length < period ? 24 : 12)) / steps);
    this.words = Math.max(states / 32, 2);
    this.metrics = alignedFloats(states);
    this.signs = alignedFloats(4 * outputs * half);
    for (let i = 0; i < this.signs.length; i++) {
      const branch = Math.floor(i / (outputs * half));
      const register = (((i % half) + (branch & 1) * half) << 1) | (branch >> 1);
      this.signs[i] = (table[register] >> (Math.floor(i / half) % outputs)) & 1 ? 1 : -1;
    }
    const places = Array.from({ length: period }, (_, place) => sent.indexOf(place));
    if (sent.length < period) this.restore = new Rearrangement("real", runsOf(places), period, sent.length);
  }

  /** Forgets all. The encoder is in any state, or known to be in state 0. */
  restart(known: boolean): void {
    this.metrics.fill(known ? IMPOSSIBLE : 0)[0] = 0;
    this.rows = 0;
  }

  /**
   * Takes `steps` more, from the start of a period. Soft bits that are missing count as unknown. Gives how much the best
   * path has gained, which is the sum of their magnitudes if it agrees with them all.
   */
  feed(soft: Float32Array, steps: number): number {
    const needed = (this.rows + steps) * this.words;
    if (needed > this.decisions.length) {
      const larger = new Int32Array(needed);
      larger.set(this.decisions);
      this.decisions = larger;
    }
    const before = this.metrics[this.best(0)];
    const taken = this.native.viterbi(
      this.decisions,
      this.depunctured(soft, steps),
      this.signs,
      this.metrics,
      this.rows,
    );
    this.rows += steps;
    return taken + this.metrics[this.best(0)] - before;
  }

  /** Fills `bits` with those of the oldest rows, and drops these. The last `zeros` bits are known. */
  trace(bits: Uint8Array, zeros = 0): void {
    this.native.traceBack(bits, this.decisions, this.metrics.length, this.rows, this.best(zeros));
    this.decisions.copyWithin(0, bits.length * this.words, this.rows * this.words);
    this.rows -= bits.length;
  }

  /** The data bits of one whole block. */
  decodeBlock(bits: Uint8Array, soft: Float32Array): void {
    const { tail, params, outputs } = this.code;
    this.restart(params.termination !== "tail_biting");
    if (params.termination !== "tail_biting" || bits.length === 0) {
      this.feed(soft, bits.length + tail);
      this.trace(bits, tail);
      return;
    }
    // The block is a circle: what comes before and after it is its other end.
    const circle = this.depunctured(soft, bits.length);
    const lead = Math.ceil(this.depth / bits.length) * bits.length - this.depth;
    const steps = bits.length + 2 * this.depth;
    const unrolled = Float32Array.from(
      { length: steps * outputs },
      (_, i) => circle[(i + lead * outputs) % circle.length],
    );
    if (this.decisions.length < steps * this.words) this.decisions = new Int32Array(steps * this.words);
    this.native.viterbi(this.decisions, unrolled, this.signs, this.metrics, 0);
    this.native.traceBack(
      bits,
      this.decisions.subarray(this.depth * this.words),
      this.metrics.length,
      steps - this.depth,
      this.best(0),
    );
  }

  private best(zeros: number): number {
    const { metrics } = this;
    let best = 0;
    for (let state = 0; state < metrics.length; state += 1 << zeros) if (metrics[state] > metrics[best]) best = state;
    return best;
  }

  private depunctured(soft: Float32Array, steps: number): Float32Array {
    const { sent, outputs } = this.code;
    const periods = Math.ceil(steps / this.code.steps);
    let x = soft;
    if (x.length < periods * sent.length) {
      x = this.padded.take(periods * sent.length);
      x.fill(0, soft.length).set(soft);
    }
    if (!this.restore) return x.subarray(0, steps * outputs);
    const whole = this.restored.take(periods * this.code.steps * outputs);
    this.restore.apply(whole, x);
    return whole.subarray(0, steps * outputs);
  }
}
