import { closeSync, openSync, readSync } from "node:fs";
import type { Samples } from "../../core/index.ts";
import { Codec } from "./convert.ts";
import { sampleBytes } from "./datatype.ts";
import { describeRecording } from "./describe.ts";
import type { Recording, RecordingHints } from "./recording.ts";

const BLOCK = 32768;

/** Reads a recording in pieces. */
export class RecordingReader {
  /** Of the next sample. */
  index = 0;
  /** Every sample has been read. */
  ended = false;
  private readonly descriptor: number;
  private readonly codec: Codec;

  constructor(readonly recording: Recording) {
    this.descriptor = openSync(recording.path, "r");
    this.codec = new Codec(recording.datatype, 2 * BLOCK);
  }

  /** Fills the start of `into`, complex samples interleaved, and says with how many samples: 0 at the end. */
  read(into: Samples): number {
    const { datatype, length } = this.recording;
    const [width, size] = [datatype.complex ? 2 : 1, sampleBytes(datatype)];
    const wanted = Math.min(Math.floor(into.length / width), length - this.index);
    for (let done = 0; done < wanted; done += BLOCK) {
      const count = Math.min(BLOCK, wanted - done);
      readSync(this.descriptor, this.codec.bytes, 0, count * size, (this.index + done) * size);
      this.codec.unpack(count * width);
      this.codec.decode(into.subarray(done * width, (done + count) * width), 0);
    }
    this.index += wanted;
    this.ended = this.index === length;
    return wanted;
  }

  seek(index: number): void {
    this.index = Math.min(index, this.recording.length);
    this.ended = false;
  }

  close(): void {
    closeSync(this.descriptor);
  }
}

/** Opens a raw, WAV or SigMF recording. */
export function openRecording(path: string, hints: RecordingHints = {}): RecordingReader {
  return new RecordingReader(describeRecording(path, hints));
}
