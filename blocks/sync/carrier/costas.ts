import { defineBlock, integer } from "../../../core/block/index.ts";
import { CARRIER_PARAMS, carrierBlock, planCarrier } from "./carrier-block.ts";

export default defineBlock({
  type: "sync.costas",
  summary: "Removes the carrier offset from BPSK, QPSK or 8-PSK.",
  description:
    "BPSK comes out on the real axis, and the others at odd multiples of π/order, with any of the `order` " +
    "rotations. `frequency` is the offset in hertz. The signal's level does not matter.",
  params: {
    order: { ...integer({ default: 2, description: "Points in the constellation." }), enum: [2, 4, 8] },
    ...CARRIER_PARAMS,
  },
  inputs: { in: "complex" },
  outputs: { out: "complex", frequency: "real" },
  example: { order: 4 },
  plan: (params, context) => planCarrier(params, context),
  create: (params, { inputs, warn }) => carrierBlock(params.order, params, inputs.in, warn),
});
