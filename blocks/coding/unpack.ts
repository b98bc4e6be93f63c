import { defineBlock } from "../../core/block/index.ts";
import { kernels } from "../../native/index.ts";
import { BIT_ORDER, BITS_A_BYTE, bitsTable } from "./bits.ts";

export default defineBlock({
  type: "bit.unpack",
  summary: "Unpacks bytes into bits.",
  params: { bits: BITS_A_BYTE, order: BIT_ORDER },
  inputs: { in: "byte" },
  outputs: { out: "bit" },
  plan: ({ bits }) => ({ interpolation: bits }),
  create({ bits, order }) {
    const native = kernels();
    const table = bitsTable(bits, order);
    return { process: ({ in: x }, { out: y }) => native.lookUp(y, x, table) };
  },
});
