import { BURST_END, BURST_START, type StreamInput } from "../../core/block/index.ts";

/** Counts the symbols of each tagged burst. */
export class BurstPosition {
  private next = -1;

  constructor(private readonly input: Pick<StreamInput, "tags" | "index" | "count">) {}

  /** Calls back for each symbol of this call, with its number in its burst or −1 outside one. */
  each(visit: (offset: number, symbol: number) => void): void {
    const { index, count } = this.input;
    const tags = this.input.tags(count);
    for (let offset = 0, t = 0; offset < count; offset++) {
      let last = false;
      for (; t < tags.length && tags[t].index === index + offset; t++) {
        if (tags[t].key === BURST_START) this.next = 0;
        last ||= tags[t].key === BURST_END;
      }
      visit(offset, this.next);
      this.next = last || this.next < 0 ? -1 : this.next + 1;
    }
  }
}
