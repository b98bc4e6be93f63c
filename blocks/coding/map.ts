import { array, defineBlock, integer } from "../../core/block/index.ts";
import { kernels } from "../../native/index.ts";

export default defineBlock({
  type: "bit.map",
  summary: "Replaces each byte or bit by its entry in a lookup table.",
  description: "y[n] = table[x[n]]. A value beyond the table passes unchanged.",
  params: {
    table: array(integer({ minimum: 0, maximum: 255 }), {
      minItems: 1,
      maxItems: 256,
      description: "What 0, 1, 2 and so on become.",
    }),
  },
  inputs: { in: ["byte", "bit"] },
  outputs: { out: "byte" },
  example: { table: [0, 1, 3, 2] },
  create({ table }) {
    const native = kernels();
    const whole = Uint8Array.from({ length: 256 }, (_, value) => table[value] ?? value);
    return { process: ({ in: x }, { out: y }) => native.lookUp(y, x, whole) };
  },
});
