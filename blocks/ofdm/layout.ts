/** Which carriers of an OFDM symbol hold what. Carrier k is bin k mod size of a transform, so −1 is the last. */
import { array, integer, number, optional, ValueError, type Values } from "../../core/block/index.ts";
import { checkTransformSize } from "../filter/index.ts";

/** The symbols that begin a packet. */
export const PREAMBLE = 2;

export const LAYOUT = {
  size: integer({
    default: 64,
    minimum: 16,
    maximum: 8192,
    description: "The length of the transform, which is even.",
  }),
  occupied: integer({
    default: 52,
    minimum: 12,
    description: "Carriers in use: half of them on each side of zero, which stays empty.",
  }),
  pilots: array(integer(), { default: [-21, -7, 7, 21], description: "Those of them that are pilots." }),
  pilot_values: array(number(), {
    default: [1, 1, 1, -1],
    minItems: 1,
    description:
      "What the pilots send, repeated as needed. Each symbol turns them by the sign sequence of IEEE 802.11a.",
  }),
  data: optional(
    array(integer(), {
      minItems: 8,
      description: "The data carriers in their order, in place of the rest of `occupied`.",
    }),
  ),
};

export const PREFIX = integer({
  default: 16,
  minimum: 1,
  description: "Samples of cyclic prefix, at most half of `size`.",
});

export function checkPrefix({ prefix, size }: { prefix: number; size: number }): void {
  if (2 * prefix > size) throw new ValueError(`it can be ${size / 2} at most.`, "prefix");
}

/** The low bits of the Mersenne Twister MT19937. From the seed 42, they are the signs of GNU Radio's sync words. */
function twisterBits(seed: number, count: number): number[] {
  const words = [seed];
  for (let i = 1; i < 624; i++) words[i] = Math.imul(1812433253, words[i - 1] ^ (words[i - 1] >>> 30)) + i;
  return Array.from({ length: count }, (_, i) => {
    const joined = (words[i] & 0x80000000) | (words[i + 1] & 0x7fffffff);
    let y = words[i + 397] ^ (joined >>> 1) ^ (joined & 1 ? 0x9908b0df : 0);
    words.push(y);
    y ^= y >>> 11;
    y ^= (y << 7) & 0x9d2c5680;
    y ^= (y << 15) & 0xefc60000;
    return (y ^ (y >>> 18)) & 1;
  });
}

/** w[n] = w[n − 4] xor w[n − 7] after seven ones, with 0 as +1. */
function pilotSigns(): number[] {
  const bits = [1, 1, 1, 1, 1, 1, 1];
  for (let n = 0; n < 127; n++) bits.push(bits[n] ^ bits[n + 3]);
  return bits.slice(7).map((bit) => 1 - 2 * bit);
}

export class Layout {
  readonly size: number;
  readonly data: readonly number[];
  readonly pilots: readonly number[];
  readonly pilotValues: readonly number[];
  /** Data and pilots, from the lowest up. */
  readonly active: readonly number[];
  /** The preamble's two symbols by bin. The first has only odd carriers, so that its two halves are opposites. */
  readonly words: readonly Float32Array[];
  private readonly signs = pilotSigns();

  constructor({ size, occupied, pilots, pilot_values, data }: Values<typeof LAYOUT>) {
    if (size % 2 !== 0) throw new ValueError("it must be even.", "size");
    checkTransformSize(size, "size");
    if (!data && (occupied % 2 !== 0 || occupied >= size))
      throw new ValueError(`it must be even, and below "size", ${size}.`, "occupied");
    const band = data ? [] : Array.from({ length: occupied + 1 }, (_, i) => i - occupied / 2).filter((k) => k !== 0);
    const stray = data ? undefined : pilots.find((k) => !band.includes(k));
    if (stray !== undefined)
      throw new ValueError(`carrier ${stray} is not among the ${occupied} that are occupied.`, "pilots");
    if (pilot_values.includes(0)) throw new ValueError("a pilot cannot be zero.", "pilot_values");
    this.size = size;
    this.pilots = pilots;
    this.pilotValues = pilots.map((_, i) => pilot_values[i % pilot_values.length]);
    this.data = data ?? band.filter((k) => !pilots.includes(k));
    this.active = [...this.data, ...pilots].sort((a, b) => a - b);
    const wrong = this.active.find((k, i) => k === 0 || Math.abs(k) >= size / 2 || k === this.active[i - 1]);
    if (wrong !== undefined)
      throw new ValueError(
        `carrier ${wrong} is used twice, is zero, or lies beyond ±${size / 2 - 1}.`,
        data ? "data" : "pilots",
      );
    if (this.data.length < 8 || this.active.filter((k) => k & 1).length < 6) {
      throw new ValueError("there must be 8 data carriers at least, and 6 odd carriers in all.");
    }
    const bins = this.active.map((k) => this.binOf(k)).sort((a, b) => a - b);
    const bits = twisterBits(42, bins.length);
    this.words = [bins.filter((bin) => bin & 1), bins].map((used, word) => {
      const values = new Float32Array(size);
      for (const [i, bin] of used.entries()) values[bin] = (1 - 2 * bits[i]) * (word === 0 ? Math.SQRT2 : 1);
      return values;
    });
  }

  binOf(carrier: number): number {
    return (carrier + this.size) % this.size;
  }

  /** Of the pilots in a packet's symbol, counted from the first of its preamble. */
  signOf(symbol: number): number {
    return this.signs[(symbol - PREAMBLE) % this.signs.length];
  }
}
