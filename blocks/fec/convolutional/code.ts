/** A convolutional code of rate 1/n, with puncturing, and its encoder. */
import { array, choice, either, integer, optional, ValueError, type Values } from "../../../core/block/index.ts";
import { kernels } from "../../../native/index.ts";
import { countOnes, PACKETS } from "../../coding/index.ts";

/** Those of DVB and CCSDS, with a digit for each coded bit. */
const PUNCTURES = { "2/3": "1101", "3/4": "110110", "5/6": "1101100110", "7/8": "11010101100110" };
const MAX_CONSTRAINT = 9;

export const CODE = {
  polynomials: array(integer({ minimum: -777, maximum: 777 }), {
    default: [171, 133],
    minItems: 2,
    maxItems: 8,
    description: `In octal, with the newest bit at the top; a minus inverts that output. The longest gives K, up to ${MAX_CONSTRAINT}.`,
  }),
  puncture: optional(
    either(choice(Object.keys(PUNCTURES)), array(integer({ minimum: 0, maximum: 1 }), { minItems: 2, maxItems: 256 }), {
      description:
        "A rate, for the patterns of DVB and CCSDS, or a 1 for each coded bit that is sent and a 0 for each that is not.",
    }),
  ),
  length: optional(
    integer({
      minimum: 1,
      maximum: 2 ** 17,
      description: "Data bits in each block. Without it, a stream is coded without end.",
    }),
  ),
  termination: choice(["tail", "truncated", "tail_biting"], {
    default: "tail",
    description: "How a block or a packet ends: with K − 1 zeros, with nothing, or in the state in which it began.",
  }),
  packets: PACKETS,
};

export type CodeParams = Values<typeof CODE>;

function tapsOf(written: number): string {
  if (/[89]/.test(String(written)) || written === 0) {
    throw new ValueError(
      `${written} is not an octal polynomial. GNU Radio's [79, 109] is [171, 133] here.`,
      "polynomials",
    );
  }
  return Number.parseInt(String(Math.abs(written)), 8).toString(2);
}

/** The greatest common divisor of two polynomials over GF(2). */
function commonFactor(a: number, b: number): number {
  if (a === 0 || b === 0) return a | b;
  const shift = Math.clz32(b) - Math.clz32(a);
  return shift < 0 ? commonFactor(b, a) : commonFactor(a ^ (b << shift), b);
}

export class Code {
  /** K: the bits in the register. */
  readonly constraint: number;
  readonly outputs: number;
  /** A period of the puncturing takes `steps` data bits, and sends the coded bits at these places. */
  readonly steps: number;
  readonly sent: readonly number[];
  /** For each content of the register, with the newest bit lowest: its coded bits, the first lowest. */
  readonly table: Uint8Array;
  /** Zeros after the data of a block. */
  readonly tail: number;

  constructor(readonly params: CodeParams) {
    const { polynomials, puncture, length, packets, termination } = params;
    const taps = polynomials.map(tapsOf);
    this.outputs = taps.length;
    this.constraint = Math.max(...taps.map((bits) => bits.length));
    this.tail = termination === "tail" ? this.constraint - 1 : 0;
    const masks = taps.map((bits) => Number.parseInt([...bits.padStart(this.constraint, "0")].reverse().join(""), 2));
    if (countOnes(masks.reduce(commonFactor)) > 1) {
      throw new ValueError(
        "they have a common factor, so the code is catastrophic: a few errors would spoil all later bits.",
        "polynomials",
      );
    }
    this.table = Uint8Array.from({ length: 2 ** MAX_CONSTRAINT }, (_, register) =>
      masks.reduce(
        (coded, mask, j) => coded | (((countOnes(register & mask) & 1) ^ Number(polynomials[j] < 0)) << j),
        0,
      ),
    );
    if (typeof puncture === "string" && taps.length !== 2)
      throw new ValueError("that pattern is for two polynomials.", "puncture");
    const pattern =
      typeof puncture === "string" ? [...PUNCTURES[puncture as "2/3"]].map(Number) : (puncture ?? taps.map(() => 1));
    this.steps = pattern.length / this.outputs;
    this.sent = pattern.flatMap((kept, place) => (kept ? [place] : []));
    if (!Number.isInteger(this.steps) || this.sent.length <= this.steps) {
      throw new ValueError(
        `it needs ${this.outputs} digits for each data bit, and more ones than data bits.`,
        "puncture",
      );
    }
    if (packets && length !== undefined) throw new ValueError("each packet is a block of its own length.", "length");
    if (!packets && length === undefined && termination !== "tail") {
      throw new ValueError('only blocks end. Give "length", or "packets".', "termination");
    }
  }

  /** The coded bits that are sent for a block of so many data bits. */
  codedLength(bits: number): number {
    const { steps, sent, outputs } = this;
    const total = bits + this.tail;
    return Math.floor(total / steps) * sent.length + sent.filter((place) => place < (total % steps) * outputs).length;
  }
}

export class Encoder {
  private register = 0;
  /** For each step of the puncturing's period: how many bits it sends, and those bits for each content of the register. */
  private readonly counts: Uint8Array;
  private readonly words: Uint8Array;

  constructor(private readonly code: Code) {
    const { steps, sent, outputs, table } = code;
    const kept = Array.from({ length: steps }, (_, step) =>
      sent.filter((place) => Math.floor(place / outputs) === step),
    );
    this.counts = Uint8Array.from(kept, ({ length }) => length);
    this.words = Uint8Array.from({ length: 8 * steps * table.length }, (_, i) => {
      const place = kept[Math.floor(i / 8 / table.length)][i % 8];
      return (table[(i >> 3) % table.length] >> (place % outputs)) & 1;
    });
  }

  /** Codes the bits and then `zeros` more, from the start of a period of the puncturing. */
  encode(y: Uint8Array, x: Uint8Array, zeros = 0): void {
    this.register = kernels().encodeBits(y, x, this.words, this.counts, zeros, this.register);
  }

  encodeBlock(y: Uint8Array, x: Uint8Array): void {
    this.register = 0;
    if (this.code.params.termination === "tail_biting" && x.length > 0) {
      for (let back = MAX_CONSTRAINT; back > 0; back--)
        this.register = (this.register << 1) | (x[(MAX_CONSTRAINT * x.length - back) % x.length] & 1);
    }
    this.encode(y, x, this.code.tail);
  }
}
