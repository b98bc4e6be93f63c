import { choice, defineBlock, integer, ValueError } from "../../../core/block/index.ts";
import { Rearrangement, Scratch } from "../../stream/index.ts";
import { Convolver } from "../convolver.ts";
import { DRAIN, drained } from "../drain.ts";
import { asComplex } from "./design.ts";
import { makeWindow, WINDOWS, type WindowName } from "./window.ts";

/** 1/n at odd n, windowed, with a gain of 1 at a quarter of the sample rate. */
function hilbertTaps(length: number, window: WindowName): number[] {
  const half = (length - 1) / 2;
  const taps = makeWindow(window, length).map((weight, j) => ((j - half) % 2 === 0 ? 0 : weight / (j - half)));
  const gain = taps.reduce((sum, tap, j) => sum + tap * Math.sin((Math.PI / 2) * (j - half)), 0);
  return taps.map((tap) => tap / gain);
}

export default defineBlock({
  type: "filter.hilbert",
  summary: "Makes a real signal analytic, with its Hilbert transform as the imaginary part.",
  description:
    "Only the positive frequencies are left, at twice their amplitude. That holds from about 2·rate/length up to as " +
    "far below half the sample rate.",
  params: {
    length: integer({ default: 65, minimum: 5, maximum: 65535, description: "The number of taps, which is odd." }),
    window: choice(WINDOWS, {
      default: "hamming",
      description: "The window, which sets how well the negative frequencies cancel.",
    }),
    drain: DRAIN,
  },
  inputs: { in: "real" },
  outputs: { out: "complex" },
  plan({ length, drain }) {
    if (length % 2 === 0) throw new ValueError("it must be odd.", "length");
    return drained({ delay: (length - 1) / 2, settling: length - 1 }, drain);
  },
  create({ length, window }) {
    const filter = new Convolver(asComplex(hilbertTaps(length, window)), 1);
    const delayed = new Rearrangement("real", [[0, (length - 1) / 2, 1]], 2, 1);
    const turned = new Rearrangement("real", [[1, 0, 1]], 2, 1);
    const scratch = new Scratch();
    return {
      history: length - 1,
      process({ in: x }, { out: y }) {
        const imaginary = scratch.take(y.length / 2);
        filter.apply(imaginary, x);
        delayed.apply(y, x);
        turned.apply(y, imaginary);
      },
    };
  },
});
