import { choice, integer } from "../../core/block/index.ts";

export const BIT_ORDER = choice(["msb_first", "lsb_first"], {
  default: "msb_first",
  description: "Which bit of a byte comes first.",
});
export const BITS_A_BYTE = integer({
  default: 8,
  minimum: 1,
  maximum: 8,
  description: "Bits in each byte, at its low end.",
});

/** The place in a group of `size` bits of the one that comes `nth`. */
export function placeOf(nth: number, size: number, order: "msb_first" | "lsb_first"): number {
  return order === "msb_first" ? size - 1 - nth : nth;
}

/** The number of ones in a 32-bit word. */
export function countOnes(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** For the kernel `lookUp`: the low `size` bits of each byte. */
export function bitsTable(size: number, order: "msb_first" | "lsb_first" = "msb_first"): Uint8Array {
  return Uint8Array.from(
    { length: 256 * size },
    (_, i) => (Math.floor(i / size) >> placeOf(i % size, size, order)) & 1,
  );
}

/** The Gray code of a number. For one or two bits, it is its own inverse. */
export const gray = (value: number): number => value ^ (value >> 1);
