/** Finds where a run of received bits lies in the bits that were sent. */
import { countOnes } from "../coding/index.ts";

/** Bits compared at a time. */
export const RUN = 256;
/** Six standard deviations below the 128 errors of unrelated bits: a chance of 10⁻⁹ for each place tried. */
export const MATCH_ERRORS = 80;

export interface Match {
  /** Where in `sent` the run begins. */
  readonly start: number;
  readonly inverted: boolean;
  readonly errors: number;
}

/** words[i] holds the 32 bits from bits[from + i] on. */
function slide(words: Int32Array, bits: Uint8Array, from: number, to: number): void {
  for (let i = from, word = 0; i < to; i++) {
    word = (word << 1) | (bits[i] & 1);
    if (i - from >= 31) words[i - from - 31] = word;
  }
}

export class Aligner {
  private readonly run = new Int32Array(RUN);
  private readonly words: Int32Array;

  constructor(
    private readonly reach: number,
    private readonly eitherPolarity: boolean,
  ) {
    this.words = new Int32Array(2 * reach + RUN);
  }

  /** The best match of the RUN bits from received[at] within `reach` of sent[near]; of equals, the nearest. */
  find(received: Uint8Array, at: number, sent: Uint8Array, near: number, lowest: number): Match | undefined {
    const { run, words, reach } = this;
    const first = Math.max(near - reach, lowest);
    const last = Math.min(near + reach, sent.length - RUN);
    slide(run, received, at, at + RUN);
    slide(words, sent, first, last + RUN);
    let best: Match | undefined;
    for (let start = first; start <= last; start++) {
      let differing = 0;
      for (let j = 0; j < RUN; j += 32) differing += countOnes(run[j] ^ words[start - first + j]);
      const inverted = this.eitherPolarity && differing > RUN / 2;
      const errors = inverted ? RUN - differing : differing;
      if (errors > (best?.errors ?? MATCH_ERRORS)) continue;
      const nearer = !best || Math.abs(start - near) < Math.abs(best.start - near);
      if (nearer || errors !== best?.errors) best = { start, inverted, errors };
    }
    return best;
  }
}
