import { boolean, choice, defineBlock, SIGNAL } from "../../../core/block/index.ts";
import { kernels } from "../../../native/index.ts";
import { SIGNAL_FRAMES } from "../types.ts";

export const sum = defineBlock({
  type: "frames.sum",
  summary: "Adds up the elements of each frame: it integrates and dumps.",
  params: { mean: boolean({ default: false, description: "Divides the sum by the frame's length." }) },
  inputs: { in: SIGNAL_FRAMES },
  outputs: { out: SIGNAL },
  create({ mean }, { inputs: { in: input }, outputs: { out } }) {
    const native = kernels();
    return {
      process({ in: x }, { out: y }) {
        native.sumFrames(y, x, input.length, out.width);
        if (mean) native.gain(y, y, 1 / input.length);
      },
    };
  },
});

export const peak = defineBlock({
  type: "frames.peak",
  summary: "Gives the maximum or minimum of each frame, and its place (argmax).",
  description: "Of equal values the first counts. NaN is passed over.",
  params: { find: choice(["max", "min"], { default: "max", description: "Which end of the range." }) },
  inputs: { in: "real[]" },
  outputs: { value: "real", place: "int32" },
  create({ find }, { inputs: { in: input } }) {
    const native = kernels();
    return {
      frequencyShift: () => Number.NaN,
      process: ({ in: x }, { value, place }) =>
        native.peakFrames(value, place, x, input.length, find === "max" ? 1 : -1),
    };
  },
});
