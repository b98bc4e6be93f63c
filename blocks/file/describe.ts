/** Finds out what a recording holds, from its name and its header. */
import { statSync } from "node:fs";
import { ValueError } from "../../core/index.ts";
import { datatypeOfPath, parseDatatype, sampleBytes } from "./datatype.ts";
import type { Recording, RecordingHints } from "./recording.ts";

/** Reads no samples. Throws a ValueError that names the parameter at fault. */
export function describeRecording(path: string, { format, rate, channels = 1 }: RecordingHints = {}): Recording {
  const datatype = format ? parseDatatype(format) : datatypeOfPath(path);
  if (!datatype)
    throw new ValueError(`the name ${path} does not tell its format. Give one, such as cf32_le.`, "format");
  const stats = path === "-" ? undefined : statSync(path, { throwIfNoEntry: false });
  const extents = stats?.isFile() ? [{ offset: 0, bytes: stats.size }] : undefined;
  const length = Math.floor((extents?.[0].bytes ?? Number.POSITIVE_INFINITY) / (channels * sampleBytes(datatype)));
  return {
    path,
    container: "raw",
    datatype,
    channels,
    rate: rate || undefined,
    length,
    extents,
    tags: [],
    warnings: [],
  };
}
