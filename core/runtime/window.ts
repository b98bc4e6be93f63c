import type { Samples } from "../block/index.ts";

const REMEMBERED = 4;

/** Views of a buffer. A running graph asks for the same few again and again, so they are kept and none is allocated. */
export class Windows {
  private data: Samples | undefined;
  private readonly views: Samples[] = [];
  private readonly starts = new Int32Array(REMEMBERED);
  private readonly ends = new Int32Array(REMEMBERED);
  private oldest = 0;

  of(data: Samples, start: number, end: number): Samples {
    if (data !== this.data) {
      this.data = data;
      this.views.length = 0;
      this.oldest = 0;
    }
    for (let i = 0; i < this.views.length; i++) {
      if (this.starts[i] === start && this.ends[i] === end) return this.views[i];
    }
    const slot = this.oldest;
    this.oldest = (slot + 1) % REMEMBERED;
    this.starts[slot] = start;
    this.ends[slot] = end;
    this.views[slot] = data.subarray(start, end);
    return this.views[slot];
  }
}
