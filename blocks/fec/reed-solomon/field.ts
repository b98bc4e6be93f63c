import { ValueError } from "../../../core/block/index.ts";

export const ORDER = 255;

/** GF(256), by tables of the powers of α. */
export class Field {
  /** Twice round, so that two logarithms can be added without a modulus. */
  readonly power = new Uint8Array(2 * ORDER);
  readonly log = new Uint8Array(256);

  constructor(polynomial: number) {
    for (let i = 0, value = 1; i < ORDER; i++, value = value & 128 ? (value << 1) ^ polynomial : value << 1) {
      this.power[i] = this.power[i + ORDER] = value;
      this.log[value] = i;
    }
    if (new Set(this.power).size < ORDER || this.power.includes(0)) {
      throw new ValueError(
        `0x${polynomial.toString(16)} is not a primitive polynomial, as 0x11d and 0x187 are.`,
        "code",
      );
    }
  }

  times(a: number, b: number): number {
    return a && b && this.power[this.log[a] + this.log[b]];
  }

  over(a: number, b: number): number {
    return a && this.power[this.log[a] + ORDER - this.log[b]];
  }

  /** Σ terms[i]·α^(exponent·i) over the first `count`, for an exponent from 0 to 254. */
  evaluate(terms: Uint8Array, count: number, exponent: number): number {
    const { power, log } = this;
    let sum = 0;
    for (let i = 0, e = 0; i < count; i++, e += exponent, e -= e >= ORDER ? ORDER : 0) {
      if (terms[i] !== 0) sum ^= power[log[terms[i]] + e];
    }
    return sum;
  }

  /** Each element in Berlekamp's basis, which is dual to the powers of α^117: its bits are traces, the top one first. */
  dualBasis(): Uint8Array {
    const trace = (element: number): number => {
      let sum = 0;
      for (let i = 0, square = element; i < 8; i++, square = this.times(square, square)) sum ^= square;
      return sum;
    };
    const bitOf = (element: number, j: number): number =>
      trace(this.times(element, this.power[(117 * j) % ORDER])) << (7 - j);
    return Uint8Array.from({ length: 256 }, (_, element) =>
      [0, 1, 2, 3, 4, 5, 6, 7].reduce((byte, j) => byte | bitOf(element, j), 0),
    );
  }
}
