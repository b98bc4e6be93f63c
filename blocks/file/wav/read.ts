/** WAV headers: RIFF, RIFX, RF64 and BW64; plain and extensible; PCM and float. */
import { datatypeOf, type Scalar } from "../datatype.ts";
import type { Header } from "../recording.ts";
import type { Bytes } from "../system.ts";

export const PCM = 1;
export const FLOAT = 3;
const EXTENSIBLE = 0xfffe;
/** In place of a size that is not known, or stands in the ds64 chunk. */
export const NO_SIZE = 0xffffffff;
/** By encoding and bytes a number. */
export const WAV_SCALARS: Readonly<Record<number, Readonly<Record<number, Scalar>>>> = {
  [PCM]: { 1: "u8", 2: "i16", 3: "i24", 4: "i32" },
  [FLOAT]: { 4: "f32", 8: "f64" },
};
const MAX_CHUNKS = 10000;

/** The bytes end before the samples begin. */
export class CutHeader extends Error {}

type Format = Pick<Header, "datatype" | "channels" | "rate">;

export interface WavHeader extends Format, Pick<Header, "frequency"> {
  readonly offset: number;
  /** The bytes of samples, as the header claims. */
  readonly declared: number;
  readonly bigEndian: boolean;
}

export function isWav(file: Bytes): boolean {
  return /^(RIFF|RIFX|RF64|BW64).{4}WAVE$/s.test(file.at(0, 12).toString("latin1"));
}

function unsigned(bytes: Buffer, offset: number, size: number, bigEndian: boolean): number {
  return bigEndian ? bytes.readUIntBE(offset, size) : bytes.readUIntLE(offset, size);
}

function formatOf(body: Buffer, bigEndian: boolean): Format {
  if (body.length < 16) throw new Error("its format chunk is too short.");
  const field = (offset: number, size: number): number => unsigned(body, offset, size, bigEndian);
  const encoding = field(0, 2) === EXTENSIBLE && body.length >= 28 ? field(24, 4) : field(0, 2);
  const [channels, rate, frame, bits] = [field(2, 2), field(4, 4), field(12, 2), field(14, 2)];
  if (!WAV_SCALARS[encoding]) throw new Error(`it is compressed (encoding ${encoding}). Convert it to PCM or float.`);
  if (channels === 0) throw new Error("its header says it has no channels.");
  // 24 bits may lie in 4 bytes; some recorders leave the frame size wrong.
  const least = Math.ceil(bits / 8);
  const scalar = WAV_SCALARS[encoding][least === 3 && frame === 4 * channels ? 4 : least];
  if (!scalar) throw new Error(`it has ${bits}-bit samples. Use PCM of 8 to 32 bits, or float of 32 or 64.`);
  return { datatype: datatypeOf(false, scalar, bigEndian), channels, rate: rate || undefined };
}

/** The `auxi` chunk of SDR programs: two dates of 16 bytes, then the centre frequency. Some put XML there. */
function frequencyOf(body: Buffer): number | undefined {
  const dated = body.length >= 36 && body.readUInt16LE(0) >= 1990 && body.readUInt16LE(2) <= 12;
  return (dated && body.readUInt32LE(32)) || undefined;
}

/** Reads as far as the first sample. */
export function parseWavHeader(file: Bytes): WavHeader {
  if (file.size >= 12 && !isWav(file)) throw new Error("it is not a WAV file. For raw samples, give `raw: true`.");
  const bigEndian = file.at(0, 4).toString("latin1") === "RIFX";
  let format: Format | undefined;
  let frequency: number | undefined;
  let large: number | undefined;
  for (let at = 12, chunks = 0; chunks < MAX_CHUNKS; chunks++) {
    const head = file.at(at, 8);
    if (head.length < 8) throw new CutHeader("it ends before its samples begin.");
    const [id, size] = [head.toString("latin1", 0, 4), unsigned(head, 4, 4, bigEndian)];
    at += 8;
    if (id === "data") {
      if (!format) throw new Error("it has no format chunk before its samples.");
      return { ...format, frequency, bigEndian, offset: at, declared: size === NO_SIZE ? (large ?? size) : size };
    }
    if (at + size > file.size) throw new CutHeader("it ends before its samples begin.");
    const body = file.at(at, Math.min(size, 40));
    if (id === "fmt ") format = formatOf(body, bigEndian);
    if (id === "auxi") frequency = frequencyOf(body);
    if (id === "ds64" && size >= 16) large = Number(body.readBigUInt64LE(8));
    at += size;
    // Some writers leave out the byte that pads a chunk to an even size.
    if (size % 2 === 1 && !/^(data|fmt |LIST|fact)/.test(file.at(at, 4).toString("latin1"))) at++;
  }
  throw new Error(`it has more than ${MAX_CHUNKS} chunks before its samples.`);
}

/** Whether the file ends at `at`, or goes on with something other than samples. */
function samplesEnd(file: Bytes, at: number, bigEndian: boolean): boolean {
  const head = file.at(at, 8);
  const id = head.toString("latin1", 0, 4);
  // One byte more is padding.
  if (file.size - at <= 1 || /^(LIST|id3 |ID3)/.test(id) || (id.startsWith("TAG") && file.size - at === 128))
    return true;
  return head.length === 8 && /^\w[\w ]{3}$/.test(id) && at + 8 + unsigned(head, 4, 4, bigEndian) <= file.size;
}

/** A length that a recorder left wrong gives way to the length of the file. */
export function readWav(path: string, file: Bytes): Header {
  const { offset, declared, bigEndian, ...format } = parseWavHeader(file);
  const present = file.size - offset;
  const ends = [declared, declared + (declared % 2)];
  const right = declared <= present && ends.some((end) => samplesEnd(file, offset + end, bigEndian));
  const warnings =
    right || declared === NO_SIZE
      ? []
      : [`its header counts ${declared} bytes of samples, but ${present} follow. Reading those.`];
  return { ...format, path, container: "wav", extents: [{ offset, bytes: right ? declared : present }], warnings };
}
