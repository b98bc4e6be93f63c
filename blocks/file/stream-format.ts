/** The `format` of a block that sends or takes bare samples, as on a socket. */
import { ANY, type StreamType, string } from "../../core/block/index.ts";
import { type Datatype, naturalDatatype, parseDatatype, streamTypesOf } from "./datatype.ts";

export const STREAM_FORMAT = string({
  default: "",
  description: "A SigMF datatype such as `ci16_le`. Empty: as the stream is.",
});

export function typesOfFormat(format: string): readonly StreamType[] {
  return format ? streamTypesOf(parseDatatype(format)) : ANY;
}

export function datatypeOfFormat(format: string, type: StreamType): Datatype {
  return format ? parseDatatype(format) : naturalDatatype(type);
}
