import { definePlugin } from "../../core/index.ts";
import { companions, guardSinks } from "./guard.ts";
import sink from "./sink.ts";
import source from "./source.ts";

export { Codec } from "./convert.ts";
export { type Datatype, naturalDatatype, parseDatatype, streamTypesOf } from "./datatype.ts";
export { describeRecording } from "./describe.ts";
export { FiniteCheck } from "./finite.ts";
export { openRecording, RecordingReader } from "./reader.ts";
export type { Recording, RecordingHints } from "./recording.ts";
export { FREQUENCY } from "./sigmf/to-tags.ts";

export default definePlugin({ name: "file", blocks: [source, sink], bind: guardSinks, companions });
