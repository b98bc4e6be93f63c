import { defineBlock } from "../../../core/block/index.ts";
import { CARRIER_PARAMS, carrierBlock, planCarrier } from "./carrier-block.ts";

export default defineBlock({
  type: "sync.pll",
  summary: "Locks an oscillator to a carrier.",
  description:
    "`out` is the input with the carrier turned to phase 0, `carrier` is the oscillator, and `frequency` is its " +
    "frequency in hertz. The signal's level does not matter. Its order is 1.",
  params: CARRIER_PARAMS,
  inputs: { in: "complex" },
  outputs: { out: "complex", carrier: "complex", frequency: "real" },
  example: { bandwidth: "1 kHz", frequency: "19 kHz", max_offset: "100 Hz" },
  plan: planCarrier,
  create: (params, { inputs, warn }) => carrierBlock(1, params, inputs.in, warn),
});
