import { definePlugin } from "../../core/graph/index.ts";
import { addConvert } from "./commands/convert.ts";
import { addInfo } from "./commands/info.ts";
import sink from "./sink.ts";
import source from "./source.ts";
import { companions, guardSinks } from "./write/guard.ts";

export { Codec } from "./convert.ts";
export { type Datatype, parseDatatype } from "./datatype.ts";
export { FiniteCheck } from "./finite.ts";
export { describeRecording } from "./read/describe.ts";
export { openRecording, RecordingReader } from "./read/reader.ts";
export type { Recording, RecordingHints } from "./recording.ts";
export { datatypeOfFormat, STREAM_FORMAT, typesOfFormat } from "./stream-format.ts";

export default definePlugin({
  name: "file",
  blocks: [source, sink],
  bind: guardSinks,
  commands(program) {
    addInfo(program);
    addConvert(program);
  },
  companions,
  recorder: (path) => ({ type: sink.type, path }),
});
