/**
 * BPSK and QPSK. A symbol is one of M points, numbered anticlockwise from −1 (BPSK) or from 45° (QPSK). Its bits, the
 * first the more significant, are the Gray code of that number, or with differential coding of its step from the last.
 */
import { boolean, number } from "../../../core/block/index.ts";
import { rootRaisedCosine } from "../../filter/index.ts";

export type BitsPerSymbol = 1 | 2;

export const ROLLOFF = number({
  default: 0.35,
  minimum: 0.1,
  maximum: 1,
  description: "The excess bandwidth of the root-raised-cosine pulse.",
});
export const DIFFERENTIAL = boolean({
  default: true,
  description: "The bits are in the changes of phase, so it does not matter at which phase the receiver locks.",
});

export const nameOf = (bitsPerSymbol: BitsPerSymbol): string => (bitsPerSymbol === 1 ? "bpsk" : "qpsk");

/** Interleaved, with unit power. */
export function pointsOf(bitsPerSymbol: BitsPerSymbol): Float32Array {
  if (bitsPerSymbol === 1) return Float32Array.of(-1, 0, 1, 0);
  return Float32Array.of(1, 1, -1, 1, -1, -1, 1, -1).map((part) => part * Math.SQRT1_2);
}

/** The pulse, whose taps add up to 1, and the even number of symbols it lasts. A sharper one needs to be longer. */
export function pulseOf(samplesPerSymbol: number, rolloff: number): { taps: number[]; span: number } {
  const span = 2 * Math.max(Math.ceil(2 / rolloff), 4);
  return { taps: rootRaisedCosine({ samplesPerSymbol, span, rolloff }), span };
}
