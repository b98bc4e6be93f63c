import { defineBlock } from "../../../core/block/index.ts";
import { kernels, MAP } from "../../../native/index.ts";
import { COMPLEX } from "../types.ts";

export default defineBlock({
  type: "math.conjugate",
  summary: "Gives the complex conjugate, which mirrors the spectrum.",
  inputs: { in: COMPLEX },
  outputs: { out: COMPLEX },
  create() {
    const native = kernels();
    return {
      // A mirrored spectrum has no centre from which its frequencies count upwards.
      frequencyShift: () => Number.NaN,
      inPlace: true,
      process: ({ in: x }, { out: y }) => native.map(y, x, MAP.weigh, 1, -1),
    };
  },
});
