import { ANY, boolean, defineBlock, number, path, string, ValueError } from "../../core/index.ts";
import { describeRecording } from "./describe.ts";
import { RecordingReader } from "./reader.ts";

export default defineBlock({
  type: "file.source",
  summary: "Plays a recording.",
  params: {
    path: path("read", { description: "The file." }),
    format: string({ default: "", description: "A SigMF datatype such as cf32_le. Empty: from the file or its name." }),
    rate: number({ unit: "Hz", default: 0, minimum: 0, description: "Sample rate. 0: from the file." }),
    repeat: boolean({ default: false, description: "Starts again at the end." }),
  },
  outputs: { out: ANY },
  example: { path: "capture.cf32", rate: "1 MHz" },
  ports(params) {
    const { datatype } = describeRecording(params.path, params);
    return {
      outputs: { out: datatype.name === "ru8" ? ["byte", "real", "bit"] : datatype.complex ? "complex" : "real" },
    };
  },
  plan({ rate }) {
    if (!rate) throw new ValueError("a raw file does not hold its sample rate. Give one, such as 1 MHz.", "rate");
    return { rate };
  },
  create(params, { outputs: { out }, finish }) {
    let reader: RecordingReader;
    return {
      start() {
        reader = new RecordingReader(describeRecording(params.path, params));
      },
      work() {
        out.produce(reader.read(out.samples));
        if (reader.ended && params.repeat && reader.index > 0) reader.seek(0);
        else if (reader.ended) finish();
      },
      close: () => reader?.close(),
    };
  },
});
