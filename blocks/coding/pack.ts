import { defineBlock } from "../../core/block/index.ts";
import { kernels } from "../../native/index.ts";
import { BIT_ORDER, BITS_A_BYTE } from "./bits.ts";

export default defineBlock({
  type: "bit.pack",
  summary: "Packs bits into bytes.",
  description: "Bits that do not fill a last byte are dropped.",
  params: { bits: BITS_A_BYTE, order: BIT_ORDER },
  inputs: { in: "bit" },
  outputs: { out: "byte" },
  plan: ({ bits }) => ({ decimation: bits }),
  create({ bits, order }) {
    const native = kernels();
    return { process: ({ in: x }, { out: y }) => native.packBits(y, x, bits, Number(order === "lsb_first")) };
  },
});
