/** A stream output, and the buffer that its readers share. */
import {
  allocate,
  type Samples,
  type StreamOutput,
  type StreamType,
  type Tag,
  TIME,
  type Time,
  widthOf,
} from "../block/index.ts";
import type { Node } from "./node.ts";
import type { Reader } from "./reader.ts";
import { Timeline } from "./timeline.ts";
import { Windows } from "./window.ts";

/** A buffer grows only to break a deadlock, and never past this many samples. */
export const MAX_BUFFER_SAMPLES = 2 ** 26;
const OWN_TAG = Number.MAX_SAFE_INTEGER;

/** A copy of the samples of one call. */
export interface Chunk {
  readonly samples: Samples;
  readonly type: StreamType;
  readonly rate: number;
  readonly index: number;
  readonly time: Time;
  readonly tags: readonly Tag[];
}

export class Writer implements StreamOutput {
  readonly width: 1 | 2;
  readers: Reader[] = [];
  connected = false;
  closed = false;
  /** It may carry TIME tags, so a sample's time is unknown until the sample is there. */
  anchored = false;
  index = 0;
  count = 0;
  /** What the current call has produced. */
  produced = 0;
  data: Samples;
  /** The absolute index of the sample at the start of `data`. */
  base = 0;
  capacity = 0;
  readonly taps = new Set<(chunk: Chunk) => void>();
  private readonly timeline: Timeline;
  private readonly windows = new Windows();
  /** Tags on samples not yet written. The rank orders those of one sample, whatever call they came in. */
  private readonly pending: { tag: Tag; rank: number }[] = [];

  constructor(
    readonly node: Node,
    readonly name: string,
    readonly type: StreamType,
    readonly rate: number,
  ) {
    this.width = widthOf(type);
    this.data = allocate(type, 0);
    this.timeline = new Timeline(rate);
  }

  get samples(): Samples {
    const start = (this.index - this.base) * this.width;
    return this.windows.of(this.data, start, start + this.count * this.width);
  }

  timeAt(offset: number): Time {
    return this.timeline.timeAt(this.index + offset);
  }

  offsetAt(time: Time): number {
    return this.timeline.indexAt(time) - this.index;
  }

  tag(offset: number, key: string, value: unknown = true): void {
    if (!Number.isInteger(offset) || offset < 0) throw new RangeError(`${this.name}: cannot tag offset ${offset}.`);
    if (key === TIME && !this.anchored) throw new Error("a block that writes TIME tags must plan `varying: true`.");
    this.insert({ index: this.index + offset, key, value }, OWN_TAG);
  }

  produce(count: number): void {
    if (!Number.isInteger(count) || count < 0 || this.produced + count > this.count) {
      throw new RangeError(`${this.name}: produced ${this.produced + count} samples with room for ${this.count}.`);
    }
    this.produced += count;
  }

  insert(tag: Tag, rank: number): void {
    const { pending } = this;
    let at = pending.length;
    while (at > 0 && (pending[at - 1].tag.index - tag.index || pending[at - 1].rank - rank) > 0) at--;
    pending.splice(at, 0, { tag, rank });
    if (tag.key === TIME) this.timeline.anchor(tag.index, tag.value as Time);
  }

  /** Sizes the buffer for calls of `span` samples, with `lead` more for an output that runs ahead. */
  allocate(span: number, lead: number): void {
    const most = (of: (reader: Reader) => number): number => this.readers.reduce((n, r) => Math.max(n, of(r)), 0);
    const history = most((reader) => reader.history);
    this.capacity = 2 * (span + history + most((reader) => reader.lookahead)) + Math.min(lead, MAX_BUFFER_SAMPLES / 2);
    this.data = allocate(this.type, this.capacity);
    this.base = -history;
  }

  /** The first sample that some reader still needs. */
  oldest(): number {
    let oldest = this.index;
    for (const reader of this.readers) oldest = Math.min(oldest, reader.index - reader.history);
    return oldest;
  }

  /** Free samples at the end. Unread samples move to the front when that is cheap, or when `least` would not fit. */
  room(least: number): number {
    const oldest = this.oldest();
    const spent = oldest - this.base;
    if (spent > 0 && (spent >= this.index - oldest || this.capacity - (this.index - this.base) < least)) {
      if (oldest < this.index) this.data.copyWithin(0, spent * this.width, (this.index - this.base) * this.width);
      this.base = oldest;
    }
    return this.capacity - (this.index - this.base);
  }

  grow(): boolean {
    if (this.capacity >= MAX_BUFFER_SAMPLES) return false;
    this.capacity = Math.min(2 * this.capacity, MAX_BUFFER_SAMPLES);
    const larger = allocate(this.type, this.capacity);
    larger.set(this.data);
    this.data = larger;
    return true;
  }

  /** Hands what the call produced, with its tags, to the readers. */
  commit(): void {
    const end = this.index + this.produced;
    let due = 0;
    while (due < this.pending.length && this.pending[due].tag.index < end) due++;
    if (due > 0 || this.taps.size > 0) this.announce(this.pending.splice(0, due).map(({ tag }) => tag));
    this.index = end;
    this.produced = 0;
    if (this.anchored) this.timeline.forget(end);
  }

  private announce(tags: readonly Tag[]): void {
    for (const reader of this.readers) reader.receive(tags);
    if (this.taps.size === 0 || this.produced === 0) return;
    const { type, rate, index } = this;
    const samples = this.samples.slice(0, this.produced * this.width);
    for (const tap of this.taps) tap({ samples, type, rate, index, time: this.timeAt(0), tags });
  }
}
