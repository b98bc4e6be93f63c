/** Turns messages into a stream of samples and tags. */
import { GAP, type StreamOutput, type Tag } from "../../core/block/index.ts";
import { type Codec, type Datatype, FiniteCheck } from "../file/index.ts";
import { hasHeader, parseHeader } from "./header.ts";
import { type StreamOptions, wireOf } from "./socket.ts";

/** A longer jump in the sender's index is taken for another sender. */
const MAX_GAP_SECONDS = 60;

export class Unpacker {
  /** Samples that the sender's indices show to be missing. */
  lost = 0;
  readonly check: FiniteCheck;
  private readonly codec: Codec;
  private readonly datatype: Datatype;
  private readonly sampleBytes: number;
  /** What is left of the current message: zeros in place of a gap before it, then its samples. */
  private zeros = 0;
  private payload: Buffer = Buffer.alloc(0);
  private expected: bigint | undefined;
  private first = true;

  constructor(
    private readonly options: StreamOptions,
    private readonly out: StreamOutput,
    private readonly warn: (text: string) => void,
  ) {
    ({ codec: this.codec, datatype: this.datatype } = wireOf(options, out.type));
    this.sampleBytes = this.datatype.size * out.width;
    this.check = new FiniteCheck(warn);
  }

  get empty(): boolean {
    return this.zeros === 0 && this.payload.length === 0;
  }

  /** Takes the parts of the next message, whose first sample will be at `offset`. Says how many samples it has. */
  load(parts: readonly Buffer[], offset: number): number {
    const { topic, tags, socket } = this.options;
    // A subscriber without a topic hears every publisher's, too.
    const [head, ...rest] = socket === "sub" && (topic || parts.length > 1) ? parts.slice(1) : parts;
    if (!head) throw new Error("it has a topic and nothing else.");
    const message = rest.length > 0 ? Buffer.concat([head, ...rest]) : head;
    const header = tags && message.length > 0 ? parseHeader(message) : undefined;
    const payload = message.subarray(header?.bytes ?? 0);
    const count = payload.length / this.sampleBytes;
    if (!tags && hasHeader(message) && (this.first || !Number.isInteger(count)) && message[10] + message[18] === 0) {
      throw new Error("it begins with a tag header. Give `tags: true`.");
    }
    if (!Number.isInteger(count)) {
      throw new Error(`its ${payload.length} bytes are not whole ${this.datatype.name} samples. Give the \`format\`.`);
    }
    this.first = false;
    this.payload = payload;
    if (header && socket === "sub") this.findGap(header.index, count, offset);
    if (header) this.tag(header.tags, count, offset + this.zeros);
    return count;
  }

  /** Writes from `offset` on, and says how many samples. */
  drain(offset: number): number {
    const { out, codec } = this;
    const { samples, width } = out;
    const left = this.zeros || Math.min(this.payload.length / this.sampleBytes, codec.frames);
    const count = Math.min(left, out.count - offset);
    const [start, end] = [offset * width, (offset + count) * width];
    if (this.zeros > 0) {
      samples.fill(0, start, end);
      this.zeros -= count;
      return count;
    }
    this.payload = this.payload.subarray(this.payload.copy(codec.bytes, 0, 0, count * this.sampleBytes));
    codec.unpack(count);
    codec.decode(0, count, samples, offset);
    if (out.type === "bit") for (let n = start; n < end; n++) samples[n] &= 1;
    if (samples instanceof Float32Array) this.check.scan(samples.subarray(start), width, count, out.index + offset);
    return count;
  }

  private findGap(index: bigint, count: number, offset: number): void {
    const missing = Number(index - (this.expected ?? index));
    this.expected = index + BigInt(count);
    if (missing < 0 || missing > MAX_GAP_SECONDS * this.out.rate) {
      this.warn("the sender's sample index jumped, as when it starts again. The stream goes on without a gap.");
    } else if (missing > 0) {
      this.warn("messages were dropped on the way. Zeros and a gap tag stand in for their samples.");
      this.out.tag(offset, GAP, missing);
      this.zeros = missing;
      this.lost += missing;
    }
  }

  private tag(tags: readonly Tag[], count: number, offset: number): void {
    for (const { index, key, value, origin } of tags) {
      if (index >= 0 && index < count) this.out.tag(offset + index, key, value, origin);
      else this.warn("a tag lies outside its message, and is left out.");
    }
  }
}
