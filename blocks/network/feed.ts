import type { Samples } from "../../core/block/index.ts";
import { Codec, type Datatype } from "../file/index.ts";

/** Bytes that may wait. */
export const MOST_WAITING = 2 ** 26;
/** Numbers decoded at a time. */
const BLOCK = 2 ** 16;

/** Bytes that have come from outside, and the gaps among them, as samples. */
export class SampleFeed {
  /** Of one sample, with all its channels. */
  readonly sampleBytes: number;
  private readonly codec: Codec;
  private readonly width: number;
  /** A number is so many lost samples. */
  private pieces: (Buffer | number)[] = [];
  private first = 0;
  private bytes = 0;
  /** The start of a sample that is not yet whole. */
  private partial: Buffer = Buffer.alloc(0);
  private inGap = false;

  constructor(datatype: Datatype, channels = 1) {
    this.width = datatype.complex ? 2 : 1;
    this.sampleBytes = datatype.size * this.width * channels;
    this.codec = new Codec(datatype, channels, BLOCK);
  }

  get full(): boolean {
    return this.bytes >= MOST_WAITING;
  }

  get empty(): boolean {
    return this.first === this.pieces.length;
  }

  /** Bytes at the end that make no whole sample. */
  get leftOver(): number {
    return this.partial.length;
  }

  push(more: Buffer): void {
    const bytes = this.partial.length > 0 ? Buffer.concat([this.partial, more]) : more;
    const whole = bytes.length - (bytes.length % this.sampleBytes);
    this.partial = bytes.subarray(whole);
    if (whole > 0) this.pieces.push(bytes.subarray(0, whole));
    this.bytes += whole;
  }

  /** For a sender that cannot be made to wait: while it is full, the samples are lost. */
  pushOrLose(bytes: Buffer): void {
    const dropped = this.full ? Math.floor(bytes.length / this.sampleBytes) : 0;
    if (dropped > 0) this.lose(dropped);
    this.push(bytes.subarray(dropped * this.sampleBytes));
  }

  /** Forgets the start of a sample whose rest will not come. */
  resynchronise(): void {
    this.partial = Buffer.alloc(0);
  }

  lose(samples: number): void {
    const last = this.pieces.length - 1;
    const joins = last > this.first && typeof this.pieces[last] === "number";
    if (joins) this.pieces[last] = (this.pieces[last] as number) + samples;
    else this.pieces.push(samples);
  }

  /** Fills each channel's array with up to `room` samples, and says how many. `gap` is told of each as it begins. */
  read(into: readonly Samples[], room: number, gap: (offset: number, length: number) => void): number {
    const { codec, sampleBytes } = this;
    let done = 0;
    while (done < room && !this.empty) {
      const piece = this.pieces[this.first];
      const left = typeof piece === "number" ? piece : piece.length / sampleBytes;
      const count = Math.min(left, room - done, codec.frames);
      if (typeof piece === "number") {
        if (!this.inGap) gap(done, piece);
        for (const y of into) y.fill(0, done * this.width, (done + count) * this.width);
        this.pieces[this.first] = piece - count;
        this.inGap = count < left;
      } else {
        this.bytes -= piece.copy(codec.bytes, 0, 0, count * sampleBytes);
        codec.unpack(count);
        for (const [channel, y] of into.entries()) codec.decode(channel, count, y, done);
        this.pieces[this.first] = piece.subarray(count * sampleBytes);
      }
      done += count;
      if (count === left) this.first++;
    }
    if (2 * this.first >= this.pieces.length) [this.pieces, this.first] = [this.pieces.slice(this.first), 0];
    return done;
  }
}
