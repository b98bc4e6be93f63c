import { definePlugin } from "../../core/index.ts";
import sink from "./sink.ts";
import source from "./source.ts";

export { describeRecording } from "./describe.ts";
export { openRecording, RecordingReader } from "./reader.ts";
export type { Recording, RecordingHints } from "./recording.ts";

export default definePlugin({ name: "file", blocks: [source, sink] });
