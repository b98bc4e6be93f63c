import { readFileSync, statSync } from "node:fs";
import { ValueError } from "../block/index.ts";
import { LIMITS } from "./limits.ts";

/** Decodes UTF-8 or UTF-16, with or without a byte-order mark, and else Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] > 0 && bytes[1] === 0)) {
    return new TextDecoder("utf-16le").decode(bytes);
  }
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[1] > 0)) {
    return new TextDecoder("utf-16be").decode(bytes);
  }
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    // Streaming avoids a fast path in some Node releases that decodes this as Latin-1.
    return new TextDecoder("windows-1252").decode(bytes, { stream: true });
  }
}

/** Reads a text file that a person wrote. */
export function readText(file: string): string {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats) throw new ValueError("no such file.");
  if (!stats.isFile()) throw new ValueError(stats.isDirectory() ? "is a folder, not a file." : "is not a plain file.");
  if (stats.size > LIMITS.fileBytes) throw new ValueError(`is larger than ${LIMITS.fileBytes / 2 ** 20} MiB.`);
  const text = decodeText(readFileSync(file));
  if (text.includes("\0")) throw new ValueError("is not a text file.");
  return text.replace(/\r\n?/g, "\n");
}
