import { kernels, MAP } from "../../../native/index.ts";
import { Scratch } from "../../stream/index.ts";
import type { Code } from "./code.ts";
import { Viterbi } from "./viterbi.ts";

/** About the data bits that are decided at a time. */
const STRETCH = 256;
/** Another alignment takes over if it fits this much better. */
const MARGIN = 0.85;

/** Data bits in a stretch, and the soft bits that must be seen from its start. */
export function stretchOf(code: Code): { bits: number; reach: number } {
  const { steps, sent } = code;
  const periods = Math.ceil(STRETCH / steps);
  const depth = Math.ceil((code.constraint * 24) / steps);
  return { bits: periods * steps, reach: (periods + depth + 1) * sent.length };
}

/** Decodes a stream without end, a stretch at a time. It can find where in a period of the code the stream began. */
export class EndlessDecoder {
  /** The data bits of the latest stretch. */
  readonly bits: Uint8Array;
  /** Times that it has changed its alignment, after the first. */
  realigned = 0;
  private readonly native = kernels();
  private readonly viterbi: Viterbi;
  private readonly trial: Viterbi;
  private readonly sizes = new Scratch();
  private readonly total = new Float32Array(1);
  /** For each alignment, the share of the soft bits' weight that the best path disagrees with. */
  private readonly misfits: number[] = [];
  private offset = 0;
  private started = false;

  constructor(
    private readonly code: Code,
    private readonly aligns: boolean,
  ) {
    this.viterbi = new Viterbi(code);
    this.trial = new Viterbi(code);
    this.bits = new Uint8Array(stretchOf(code).bits);
  }

  /** `soft` begins with the stretch, and holds its reach unless the stream ends sooner. */
  decode(soft: Float32Array): void {
    if (!this.started && this.aligns) this.compare(soft);
    const misfit = this.advance(soft, !this.started);
    this.started = true;
    // The others are tried only if this stretch fits more as they did than as this one has.
    if (this.aligns && misfit > (this.misfits[this.offset] + this.misfits[this.rival()]) / 2 && this.compare(soft)) {
      this.realigned++;
      this.advance(soft, true);
    }
    this.viterbi.trace(this.bits);
  }

  private advance(soft: Float32Array, afresh: boolean): number {
    const { viterbi, offset, bits } = this;
    const ahead = this.softBits(viterbi.depth);
    if (afresh) {
      viterbi.restart(false);
      viterbi.feed(soft.subarray(offset, offset + ahead), viterbi.depth);
    }
    return this.misfitOf(viterbi, soft.subarray(offset + ahead), bits.length);
  }

  private softBits(steps: number): number {
    return (steps / this.code.steps) * this.code.sent.length;
  }

  private misfitOf(viterbi: Viterbi, soft: Float32Array, steps: number): number {
    const x = soft.subarray(0, this.softBits(steps));
    const gained = viterbi.feed(x, steps);
    if (!this.aligns || x.length === 0) return 0;
    const sizes = this.sizes.take(x.length);
    this.native.map(sizes, x, MAP.absolute, 0, 0);
    this.native.sumFrames(this.total, sizes, x.length, 1);
    return this.total[0] > 0 && Number.isFinite(this.total[0]) ? Math.max(1 - gained / this.total[0], 0) / 2 : 0;
  }

  private rival(): number {
    const others = this.misfits.with(this.offset, Number.POSITIVE_INFINITY);
    return others.indexOf(Math.min(...others));
  }

  /** Tries every alignment. True if it has changed to another. */
  private compare(soft: Float32Array): boolean {
    const { trial, misfits } = this;
    for (let offset = 0; offset < this.code.sent.length; offset++) {
      trial.restart(false);
      const misfit = this.misfitOf(trial, soft.subarray(offset), trial.depth + this.bits.length);
      misfits[offset] = (misfit + (misfits[offset] ?? misfit)) / 2;
    }
    const rival = this.rival();
    if (!(misfits[rival] < (this.started ? MARGIN : 1) * misfits[this.offset])) return false;
    this.offset = rival;
    return true;
  }
}
