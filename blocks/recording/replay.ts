/** A receive stream from a file: y[n] = x[n]·exp(j2π·shift·n), which tunes within the recorded band. */
import { GAP } from "../../core/block/index.ts";
import { type Recording, RecordingReader } from "../file/index.ts";
import { Mixer } from "../math/index.ts";
import type { ReceiveHost, ReceiveStream } from "../radio/index.ts";

/** `shiftTo` gives the turns a sample that tune to a frequency. */
export function replay(
  recording: Recording,
  frequency: number,
  shiftTo: (frequency: number) => number,
  repeat: boolean,
  host: ReceiveHost,
): ReceiveStream {
  const mixer = new Mixer(shiftTo(frequency));
  const gaps = recording.tags.filter(({ key }) => key === GAP);
  let reader: RecordingReader;
  let nextGap = 0;
  return {
    start() {
      for (const text of recording.warnings) host.warn(`${recording.path}: ${text}`);
      reader = new RecordingReader(recording);
    },
    read(into, index) {
      const first = reader.index;
      const count = reader.read(into);
      for (; nextGap < gaps.length && gaps[nextGap].index < first + count; nextGap++) {
        host.gap(index + gaps[nextGap].index - first, Number(gaps[nextGap].value));
      }
      const samples = into.subarray(0, 2 * count);
      if (!mixer.isIdle) mixer.apply(samples, samples, index);
      if (reader.ended && repeat && reader.index > 0) {
        reader.seek(0);
        nextGap = 0;
      } else if (reader.ended) host.end();
      return count;
    },
    retune: (next, index) => mixer.retune(shiftTo(next), index),
    close: () => reader?.close(),
  };
}
