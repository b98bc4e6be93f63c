import { boolean, defineBlock, integer, message, string, ValueError } from "../../../core/block/index.ts";
import { BIT_ORDER, countOnes, placeOf } from "../bits.ts";
import { FRAME_FIELDS, MAX_FRAME_BYTES, toFrame } from "./frame.ts";

const MAX_WORD_BITS = 64;

function bitsOf(word: string): string {
  const text = word.replace(/[ _]/g, "");
  const hex = /^0x([0-9a-f]+)$/i.exec(text)?.[1];
  const bits = hex?.replace(/./g, (digit) => Number.parseInt(digit, 16).toString(2).padStart(4, "0")) ?? text;
  if (!/^[01]+$/.test(bits)) throw new ValueError('write it in bits, like "0010 1101", or like "0x2dd4".', "word");
  if (bits.length > MAX_WORD_BITS) throw new ValueError(`it may have ${MAX_WORD_BITS} bits at most.`, "word");
  return bits;
}

/** The low and the high 32 bits of a number in binary. */
function halves(bits: string): number[] {
  return [bits.slice(-32), bits.slice(0, -32)].map((half) => Number.parseInt(`0${half}`, 2) | 0);
}

export default defineBlock({
  type: "bit.sync_word",
  summary: "Finds a sync word in a stream of bits, and sends the bytes that follow it.",
  description:
    "The bits pass on `out`, with a `sync_word` tag on the word's last bit whose value is its number of errors. A " +
    "frame has the time of its last bit, and the search goes on after it.",
  params: {
    word: string({ description: 'In the order it is sent: bits, or hexadecimal digits after "0x".' }),
    max_errors: integer({ default: 0, minimum: 0, description: "Bits of the word that may be wrong." }),
    length: integer({ default: 0, minimum: 0, maximum: MAX_FRAME_BYTES, description: "Bytes in a frame." }),
    order: BIT_ORDER,
    either_polarity: boolean({
      default: false,
      description: "Also finds the inverted word, and then inverts the frame's bytes.",
    }),
  },
  inputs: { in: "bit" },
  outputs: {
    frames: message({ ...FRAME_FIELDS, errors: integer({ description: "Wrong bits in the word." }) }),
    out: "bit",
  },
  example: { word: "0x2dd4", max_errors: 2, length: 8 },
  plan({ word, max_errors }) {
    const { length } = bitsOf(word);
    if (2 * max_errors >= length)
      throw new ValueError(`it must be below half the word's ${length} bits.`, "max_errors");
    return {};
  },
  create({ word, max_errors, length, order, either_polarity }, { inputs: { in: input }, outputs: { frames, out } }) {
    const bits = bitsOf(word);
    const [wantedLow, wantedHigh] = halves(bits);
    const [maskLow, maskHigh] = halves("1".repeat(bits.length));
    const bytes = new Uint8Array(length);
    const state = { low: 0, high: 0, errors: 0, inverted: 0 };
    /** Bits of the frame so far. While the search is on it is negative, and stops at −1 once a word could have come. */
    let taken = -bits.length;
    return {
      process({ in: x }, { out: y }) {
        y.set(x);
        for (let n = 0; n < x.length; n++) {
          if (taken >= 0) bytes[taken >> 3] |= ((x[n] ^ state.inverted) & 1) << placeOf(taken & 7, 8, order);
          else {
            state.high = (state.high << 1) | (state.low >>> 31);
            state.low = (state.low << 1) | (x[n] & 1);
            state.errors =
              countOnes((state.low ^ wantedLow) & maskLow) + countOnes((state.high ^ wantedHigh) & maskHigh);
            state.inverted = Number(either_polarity && 2 * state.errors > bits.length);
            if (state.inverted) state.errors = bits.length - state.errors;
            if (taken === -1 && state.errors > max_errors) continue;
            if (taken === -1) out.tag(n, "sync_word", state.errors);
          }
          if (++taken < 8 * length) continue;
          frames.emit({ ...toFrame(bytes), errors: state.errors }, input.timeAt(n));
          bytes.fill(0);
          taken = -bits.length;
        }
      },
    };
  },
});
