/** The most recent samples of one stream. */
import { type StreamType, toSeconds, widthOf } from "../../block/index.ts";
import type { Chunk } from "../../runtime/index.ts";
import type { Trace } from "./sweep.ts";

/** How far a stream may run ahead of the one that triggers, in samples. */
const LEAD = 2 ** 14;
/** The most that `append` takes at once. */
export const PIECE = 4096;

export class Track {
  count = 0;
  /** The time just after the last sample, in seconds. */
  end = Number.NEGATIVE_INFINITY;
  private readonly data: Float32Array;
  private readonly width: number;
  private readonly kept: number;

  constructor(
    private readonly type: StreamType,
    /** As the graph plans it, until samples come: a device may settle on another. */
    public rate: number,
    span: number,
  ) {
    this.width = widthOf(type);
    this.kept = Math.ceil(span * rate) + LEAD;
    this.data = new Float32Array(2 * this.kept * this.width);
  }

  get start(): number {
    return this.end - this.count / this.rate;
  }

  clear(): void {
    this.count = 0;
    this.end = Number.NEGATIVE_INFINITY;
  }

  /** Whether it has every sample before `time`. */
  reaches(time: number): boolean {
    return this.end + 0.5 / this.rate >= time;
  }

  append(chunk: Chunk, from: number, to: number): void {
    const { data, width, kept } = this;
    if (this.count + to - from > 2 * kept) {
      data.copyWithin(0, (this.count - kept) * width, this.count * width);
      this.count = kept;
    }
    data.set(chunk.samples.subarray(from * width, to * width), this.count * width);
    this.count += to - from;
    this.end = toSeconds(chunk.time) + to / this.rate;
  }

  /** A copy of what it has between two times. */
  cut(from: number, to: number, origin: number): Trace {
    const { type, rate, width, count } = this;
    const start = count > 0 ? this.start : from;
    const [first, last] = [from, to].map((time) => Math.max(0, Math.min(count, Math.round((time - start) * rate))));
    return { type, rate, offset: start + first / rate - origin, samples: this.data.slice(first * width, last * width) };
  }
}
