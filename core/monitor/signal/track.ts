/** The most recent samples of one stream. */
import { isRecord, type StreamType, type Tag, TIME, toSeconds, widthOf } from "../../block/index.ts";
import type { Chunk } from "../../runtime/index.ts";
import { cellText } from "../format.ts";
import { abridged } from "../probe/history.ts";
import type { Trace } from "./sweep.ts";

/** How far a stream may run ahead of the one that triggers, in samples. */
const LEAD = 2 ** 14;
/** The most that `append` takes at once. */
export const PIECE = 4096;
/** Tags that are kept, and that a sweep shows. */
const [KEPT_TAGS, SHOWN_TAGS] = [4096, 64];
const MOST_LABEL = 32;

function labelOf({ key, value: whole }: Tag): string {
  const value = isRecord(whole) && typeof whole.label === "string" ? whole.label : whole;
  const text = value === true || value === undefined ? key : `${key}: ${cellText(abridged(value, { left: 16 }))}`;
  return text.length > MOST_LABEL ? `${text.slice(0, MOST_LABEL)}…` : text;
}

export class Track {
  count = 0;
  /** The time just after the last sample, in seconds. */
  end = Number.NEGATIVE_INFINITY;
  private readonly data: Float32Array;
  private readonly width: number;
  private readonly kept: number;
  private tags: { time: number; tag: Tag }[] = [];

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
    this.tags = [];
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
      this.tags = this.tags.filter(({ time }) => time >= this.start);
    }
    data.set(chunk.samples.subarray(from * width, to * width), this.count * width);
    this.count += to - from;
    this.end = toSeconds(chunk.time) + to / this.rate;
    for (const tag of chunk.tags) {
      const offset = tag.index - chunk.index;
      if (offset < from || offset >= to || tag.key === TIME || this.tags.length >= KEPT_TAGS) continue;
      this.tags.push({ time: toSeconds(chunk.time) + offset / this.rate, tag });
    }
  }

  /** A copy of what it has between two times. */
  cut(from: number, to: number, origin: number): Trace {
    const { type, rate, width, count } = this;
    const start = count > 0 ? this.start : from;
    const [first, last] = [from, to].map((time) => Math.max(0, Math.min(count, Math.round((time - start) * rate))));
    const within = this.tags.filter(({ time }) => time >= from - 0.5 / rate && time < to).slice(0, SHOWN_TAGS);
    const tags = within.map(({ time, tag }) => ({ x: time - origin, label: labelOf(tag) }));
    return {
      ...(tags.length > 0 && { tags }),
      type,
      rate,
      offset: start + first / rate - origin,
      samples: this.data.slice(first * width, last * width),
    };
  }
}
