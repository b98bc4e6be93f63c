import { closeSync, openSync, writeFileSync } from "node:fs";
import { ANY, boolean, defineBlock, path, string } from "../../core/index.ts";
import { Codec } from "./convert.ts";
import { type Datatype, datatypeOfPath, parseDatatype } from "./datatype.ts";

const BLOCK = 32768;
const NATURAL = { complex: "cf32_le", real: "rf32_le", byte: "ru8", bit: "ru8" } as const;

function chosen({ path, format }: { path: string; format: string }): Datatype | undefined {
  return format ? parseDatatype(format) : datatypeOfPath(path);
}

export default defineBlock({
  type: "file.sink",
  summary: "Records a stream.",
  params: {
    path: path("write", { description: "The file." }),
    format: string({ default: "", description: "A SigMF datatype such as cf32_le. Empty: from the name or stream." }),
    overwrite: boolean({ default: false, description: "Replaces a recording that exists." }),
  },
  inputs: { in: ANY },
  example: { path: "capture.cf32" },
  ports(params) {
    const datatype = chosen(params);
    if (!datatype) return {};
    return {
      inputs: { in: datatype.name === "ru8" ? ["byte", "real", "bit"] : datatype.complex ? "complex" : "real" },
    };
  },
  create(params, { inputs: { in: input } }) {
    const codec = new Codec(chosen(params) ?? parseDatatype(NATURAL[input.type]), 2 * BLOCK);
    let descriptor: number | undefined;
    return {
      start() {
        descriptor = openSync(params.path, "w");
      },
      work() {
        const count = Math.min(input.count, BLOCK);
        codec.encode(input.samples.subarray(0, count * input.width), 0);
        writeFileSync(descriptor as number, codec.pack(count * input.width));
        input.consume(count);
      },
      close() {
        if (descriptor !== undefined) closeSync(descriptor);
      },
    };
  },
});
