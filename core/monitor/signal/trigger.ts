/** Finds where a burst begins: at its tag if the stream has tags, or else where the power rises. */
import { BURST_START, widthOf } from "../../block/index.ts";
import type { Chunk } from "../../runtime/index.ts";

/** The short mean of the power must pass the long one by this factor. */
const RISE = 4;
const SHORT = 8;
const LONG = 1024;
/** Samples that must come before a rise, or stay under the level before a crossing. */
const QUIET = 32;

export class BurstTrigger {
  private tagged = false;
  private short = 0;
  private long = 0;
  private quiet = 0;

  constructor(private readonly level?: number) {}

  /** The samples that come next do not follow the last ones. */
  reset(): void {
    this.short = this.long = this.quiet = 0;
  }

  /** The offset of the first burst that begins in [from, to) of the chunk, or -1. */
  find({ samples, type, index, tags }: Chunk, from: number, to: number): number {
    if (this.level === undefined) {
      const starts = tags.filter(({ key }) => key === BURST_START).map((tag) => tag.index - index);
      this.tagged ||= starts.length > 0;
      if (this.tagged) return starts.find((offset) => offset >= from && offset < to) ?? -1;
    }
    const complex = widthOf(type) === 2;
    const threshold = (this.level ?? 0) ** 2;
    for (let n = from; n < to; n++) {
      const power = complex ? samples[2 * n] ** 2 + samples[2 * n + 1] ** 2 : samples[n] ** 2;
      if (!Number.isFinite(power)) continue;
      if (threshold > 0 ? this.crosses(power >= threshold) : this.rises(power)) return n;
    }
    return -1;
  }

  private crosses(above: boolean): boolean {
    const crossed = above && this.quiet >= QUIET;
    this.quiet = above ? 0 : this.quiet + 1;
    return crossed;
  }

  private rises(power: number): boolean {
    this.quiet++;
    this.short += (power - this.short) / Math.min(this.quiet, SHORT);
    // The floor follows the end of a burst down at once, so that the next one stands out again.
    this.long = Math.min(this.long + (power - this.long) / Math.min(this.quiet, LONG), RISE * this.short);
    return this.quiet > QUIET && this.short > RISE * this.long;
  }
}
