import { defineBlock, elementOf, SIGNAL_ITEM } from "../../../core/block/index.ts";
import { kernels, MAP } from "../../../native/index.ts";
import { REAL } from "../types.ts";

/** A function that sets y[n] = |x[n]|², for real (width 1) or complex (2) samples. */
export function powerOf(width: 1 | 2): (y: Float32Array, x: Float32Array) => void {
  const native = kernels();
  return width === 2 ? native.power : (y, x) => native.map(y, x, MAP.square, 0, 0);
}

export default defineBlock({
  type: "math.power",
  summary: "Gives the squared magnitude of each sample.",
  inputs: { in: SIGNAL_ITEM },
  outputs: { out: REAL },
  create(_, { inputs }) {
    const power = powerOf(elementOf(inputs.in.type) === "complex" ? 2 : 1);
    return { frequencyShift: () => Number.NaN, process: ({ in: x }, { out: y }) => power(y, x) };
  },
});
