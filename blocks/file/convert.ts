/**
 * Stored numbers to float32 and back. An integer of b bits is x = (n − zero) / 2^(b−1), where zero is 2^(b−1) if it is
 * unsigned, so every integer of up to 24 bits comes back as it was.
 */
import type { Datatype, Scalar } from "./datatype.ts";

const ARRAYS = {
  ...{ f32: Float32Array, f64: Float64Array, i32: Int32Array, i24: Int32Array, i16: Int16Array, i8: Int8Array },
  ...{ u32: Uint32Array, u16: Uint16Array, u8: Uint8Array },
} satisfies Record<Scalar, unknown>;
type Numbers = InstanceType<(typeof ARRAYS)[Scalar]>;

export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Buffer {
  return Buffer.from(buffer, byteOffset, byteLength);
}

function swap(bytes: Buffer, size: number): void {
  if (size === 2) bytes.swap16();
  else if (size === 4) bytes.swap32();
  else if (size === 8) bytes.swap64();
  else for (let i = 0; i < bytes.length; i += 3) [bytes[i], bytes[i + 2]] = [bytes[i + 2], bytes[i]];
}

/** A block of stored numbers, seen both as the bytes of a file and as values. */
export class Codec {
  readonly bytes: Buffer;
  /** Values that `encode` had to limit to the integer range. */
  clipped = 0;
  private readonly numbers: Numbers;
  private readonly isFloat: boolean;
  private readonly fullScale: number;
  private readonly zero: number;

  constructor(
    private readonly datatype: Datatype,
    capacity: number,
  ) {
    const { scalar, size } = datatype;
    this.numbers = new ARRAYS[scalar](capacity);
    this.bytes = size === 3 ? Buffer.alloc(3 * capacity) : bytesOf(this.numbers);
    this.isFloat = scalar[0] === "f";
    this.fullScale = this.isFloat ? 1 : 2 ** (8 * size - 1);
    this.zero = scalar[0] === "u" ? this.fullScale : 0;
  }

  /** Makes the first `count` numbers of `bytes` ready for `decode`. */
  unpack(count: number): void {
    const { bytes, numbers } = this;
    const { size, bigEndian } = this.datatype;
    if (bigEndian) swap(bytes.subarray(0, count * size), size);
    if (size === 3) for (let i = 0; i < count; i++) numbers[i] = bytes.readIntLE(3 * i, 3);
  }

  /** Gives the first `count` numbers as the bytes of a file. */
  pack(count: number): Buffer {
    const { size, bigEndian } = this.datatype;
    const bytes = this.bytes.subarray(0, count * size);
    if (size === 3) for (let i = 0; i < count; i++) bytes.writeIntLE(this.numbers[i], 3 * i, 3);
    if (bigEndian) swap(bytes, size);
    return bytes;
  }

  /** Fills `into` from the numbers at `start`. Bytes are taken as they are. */
  decode(into: Float32Array | Uint8Array, start: number): void {
    const numbers = this.numbers.subarray(start, start + into.length);
    if (this.isFloat || into instanceof Uint8Array) return void into.set(numbers);
    const { zero } = this;
    const scale = 1 / this.fullScale;
    for (let i = 0; i < into.length; i++) into[i] = (numbers[i] - zero) * scale;
  }

  /** Stores `values` at `start`, rounded to the nearest. NaN becomes zero in an integer. */
  encode(values: Float32Array | Uint8Array, start: number): void {
    const { numbers, fullScale, zero } = this;
    if (this.isFloat || values instanceof Uint8Array) return void numbers.set(values, start);
    let clipped = 0;
    for (let i = 0; i < values.length; i++) {
      const level = Math.floor(values[i] * fullScale + 0.5);
      if (level >= -fullScale && level < fullScale) numbers[start + i] = level + zero;
      else {
        numbers[start + i] = zero + (level > 0 ? fullScale - 1 : level < 0 ? -fullScale : 0);
        if (Math.abs(level) > fullScale) clipped++;
      }
    }
    this.clipped += clipped;
  }
}
