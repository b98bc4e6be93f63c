import { boolean, defineBlock, ELEMENTS, integer, ValueError } from "../../core/block/index.ts";
import { DRAIN } from "../filter/index.ts";
import { Rearrangement, type Run } from "../stream/index.ts";

const MAX_DELAY = 2 ** 20;

export default defineBlock({
  type: "interleaver.convolutional",
  summary:
    "Spreads bursts of errors by delaying each of several branches more than the last (Forney), or deinterleaves.",
  description:
    "Sample n takes branch b = n mod branches, and comes out b·step·branches samples later. The defaults are DVB's. " +
    "A pair delays by (branches − 1)·step·branches, and the reverse one moves the tags by that.",
  params: {
    branches: integer({ default: 12, minimum: 2, maximum: 1024, description: "The number of branches." }),
    step: integer({ default: 17, minimum: 1, description: "Samples that each branch holds more than the one before." }),
    reverse: boolean({
      default: false,
      description: "Undoes an interleaver with the same settings, if its first sample took branch 0.",
    }),
    drain: DRAIN,
  },
  inputs: { in: ELEMENTS },
  outputs: { out: ELEMENTS },
  example: { branches: 3, step: 2 },
  plan({ branches, step, reverse, drain }) {
    const longest = (branches - 1) * step * branches;
    if (longest > MAX_DELAY)
      throw new ValueError(`the longest delay would be ${longest} samples; the limit is ${MAX_DELAY}.`, "step");
    return {
      interpolation: branches,
      decimation: branches,
      delay: reverse ? longest : 0,
      drain: drain ? longest + branches - 1 : 0,
    };
  },
  create({ branches, step, reverse }, { outputs: { out } }) {
    const runs = Array.from(
      { length: branches },
      (_, b): Run => [b, b + (reverse ? b : branches - 1 - b) * step * branches, 1],
    );
    const delays = new Rearrangement(out.type, runs, branches, branches);
    return { history: (branches - 1) * step * branches, process: ({ in: x }, { out: y }) => delays.apply(y, x) };
  },
});
