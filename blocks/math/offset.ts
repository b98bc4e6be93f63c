import { type Complex, complex, defineBlock, elementOf, type Items, ValueError } from "../../core/block/index.ts";
import { kernels, MAP } from "../../native/index.ts";
import { integerBlock, isInteger, ON_INTEGERS } from "./integers.ts";
import { NUMERIC } from "./types.ts";

export default defineBlock({
  type: "math.offset",
  summary: "Adds a constant to a signal.",
  description: ON_INTEGERS,
  params: { offset: complex({ tunable: true, description: "The constant." }) },
  inputs: { in: NUMERIC },
  outputs: { out: NUMERIC },
  example: { offset: "0.1-0.2j" },
  plan({ offset }, { inputs }) {
    if (elementOf(inputs.in) !== "complex" && offset.im !== 0)
      throw new ValueError("a real signal needs a real offset.", "offset");
    return {};
  },
  create({ offset }, { outputs: { out }, warn }) {
    const native = kernels();
    const paired = elementOf(out.type) === "complex";
    const update = (params: { offset: Complex }): void => {
      offset = params.offset;
    };
    if (isInteger(out.type)) return { ...integerBlock(out.type, warn, (x: Items, n) => x[n] + offset.re), update };
    return {
      inPlace: true,
      process: ({ in: x }, { out: y }) =>
        native.map(y as Float32Array, x as Float32Array, MAP.offset, offset.re, paired ? offset.im : offset.re),
      update,
    };
  },
});
