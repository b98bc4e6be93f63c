import { defineBlock } from "../../../core/block/index.ts";
import { kernels, MAP } from "../../../native/index.ts";
import { COMPLEX, REAL } from "../types.ts";

export default defineBlock({
  type: "math.phase",
  summary: "Gives the angle of each sample, from −π to π.",
  inputs: { in: COMPLEX },
  outputs: { out: REAL },
  create() {
    const native = kernels();
    return { frequencyShift: () => Number.NaN, process: ({ in: x }, { out: y }) => native.map(y, x, MAP.phase, 0, 0) };
  },
});
