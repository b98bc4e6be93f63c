import { defineBlock, elementOf, SIGNAL_ITEM } from "../../../core/block/index.ts";
import { kernels, MAP } from "../../../native/index.ts";
import { REAL } from "../types.ts";

export default defineBlock({
  type: "math.magnitude",
  summary: "Gives the magnitude of each sample: a real one's absolute value.",
  inputs: { in: SIGNAL_ITEM },
  outputs: { out: REAL },
  create(_, { inputs }) {
    const native = kernels();
    const op = elementOf(inputs.in.type) === "real" ? MAP.absolute : MAP.magnitude;
    return { frequencyShift: () => Number.NaN, process: ({ in: x }, { out: y }) => native.map(y, x, op, 0, 0) };
  },
});
