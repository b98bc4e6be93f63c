import { allocate, choice, defineBlock, integer, many, optional, ValueError } from "../../core/block/index.ts";
import { kernels, LOGIC } from "../../native/index.ts";

const WHOLE = ["bit", "byte", "int16", "int32"] as const;

export default defineBlock({
  type: "bit.logic",
  summary: "Takes the and, or or xor of its inputs, bit by bit.",
  description: "An xor with a `constant` of −1 inverts every bit.",
  params: {
    operation: choice(["and", "or", "xor"], { description: "The operation." }),
    constant: optional(
      integer({ minimum: -(2 ** 31), maximum: 2 ** 32 - 1, description: "One more operand, such as a mask." }),
    ),
  },
  inputs: { in: many(WHOLE, { least: 1 }) },
  outputs: { out: WHOLE },
  example: { operation: "xor" },
  plan({ constant }, { inputs }) {
    if (constant === undefined && !inputs.in1) throw new ValueError('it needs a second input, or a "constant".');
    return {};
  },
  create({ operation, constant }, { outputs: { out } }) {
    const native = kernels();
    let constants = allocate(out.type, 0);
    return {
      process({ in: x }, { out: y }) {
        for (let i = 1; i < x.length; i++) native.logic(y, i === 1 ? x[0] : y, x[i], LOGIC[operation]);
        if (constant === undefined) return;
        if (constants.length < y.length)
          constants = allocate(out.type, y.length).fill(out.type === "bit" ? constant & 1 : constant);
        native.logic(y, x.length === 1 ? x[0] : y, constants.subarray(0, y.length), LOGIC[operation]);
      },
    };
  },
});
