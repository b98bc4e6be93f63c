/** Plain values as GNU Radio's serialised ones. */
import { MAX_DEPTH, PMT, swapped, UNIFORM } from "./pmt-types.ts";

const MAX_SYMBOL_BYTES = 0xffff;

function typed(type: number, size: number, fill: (body: Buffer) => unknown): Buffer {
  const bytes = Buffer.alloc(1 + size, type);
  fill(bytes.subarray(1));
  return bytes;
}

export function pmtDouble(value: number): Buffer {
  return typed(PMT.double, 8, (body) => body.writeDoubleBE(value));
}

function integer(value: bigint): Buffer {
  if (value === BigInt.asIntN(32, value)) return typed(PMT.int32, 4, (body) => body.writeInt32BE(Number(value)));
  if (value === BigInt.asIntN(64, value)) return typed(PMT.int64, 8, (body) => body.writeBigInt64BE(value));
  return typed(PMT.uint64, 8, (body) => body.writeBigUInt64BE(value));
}

function symbol(text: string): Buffer {
  const bytes = Buffer.from(text);
  if (bytes.length > MAX_SYMBOL_BYTES) throw new Error(`its text is longer than ${MAX_SYMBOL_BYTES} bytes.`);
  return Buffer.concat([typed(PMT.symbol, 2, (body) => body.writeUInt16BE(bytes.length)), bytes]);
}

function uniform(array: ArrayBufferView): Buffer {
  const kind = Math.max(
    UNIFORM.findIndex((Numbers) => array instanceof Numbers),
    0,
  );
  const size = UNIFORM[kind].BYTES_PER_ELEMENT;
  // The kind, the length, and one byte of padding after its own count.
  const head = Buffer.from([PMT.uniform, kind, 0, 0, 0, 0, 1, 0]);
  head.writeUInt32BE(array.byteLength / size, 2);
  return Buffer.concat([head, swapped(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), size)]);
}

function fields(value: object, depth: number): Buffer {
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  const { re, im } = value as Record<string, unknown>;
  if (entries.length === 2 && typeof re === "number" && typeof im === "number") {
    return typed(PMT.complex, 16, (body) => body.writeDoubleBE(im, body.writeDoubleBE(re)));
  }
  const links = entries.map(([key, item]) => [Buffer.of(PMT.dict, PMT.pair), symbol(key), toPmt(item, depth + 1)]);
  return Buffer.concat([...links.reverse().flat(), Buffer.of(PMT.nil)]);
}

export function toPmt(value: unknown, depth: number = 0): Buffer {
  if (depth > MAX_DEPTH) throw new Error(`it is nested more than ${MAX_DEPTH} deep.`);
  if (typeof value === "boolean") return Buffer.of(value ? PMT.true : PMT.false);
  if (typeof value === "string") return symbol(value);
  if (typeof value === "bigint") return integer(value);
  if (typeof value === "number") return Number.isSafeInteger(value) ? integer(BigInt(value)) : pmtDouble(value);
  if (typeof value !== "object" || value === null) return Buffer.of(PMT.nil);
  if (ArrayBuffer.isView(value)) return uniform(value);
  if (!Array.isArray(value)) return fields(value, depth);
  const head = typed(PMT.vector, 4, (body) => body.writeUInt32BE(value.length));
  return Buffer.concat([head, ...value.map((item) => toPmt(item, depth + 1))]);
}

/** A pair of a dictionary and a vector. */
export function toPdu(about: object, vector: ArrayBufferView): Buffer {
  return Buffer.concat([Buffer.of(PMT.pair), fields(about, 0), uniform(vector)]);
}
