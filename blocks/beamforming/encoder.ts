import { anything, defineBlock, integer, message } from "../../core/index.ts";
import { BIT } from "./comparator.ts";

/** Sequence numbers wrap here. */
export const SEQUENCES = 256;
export const PACKET = message({ sequence: integer({ minimum: 0 }), payload: anything<Uint8Array>() });

export default defineBlock({
  type: "feedback.encoder",
  summary: "Makes the feedback packet of a cycle.",
  description: "The payload is one byte whose lowest bit is `bit`. The sequence number is the cycle, modulo 256.",
  inputs: { in: message({ cycle: integer({ minimum: 0 }), bit: BIT }) },
  outputs: { out: PACKET },
  example: {},
  create: (_, { outputs: { out } }) => ({
    on: { in: ({ cycle, bit }, time) => out.emit({ sequence: cycle % SEQUENCES, payload: Uint8Array.of(bit) }, time) },
  }),
});
