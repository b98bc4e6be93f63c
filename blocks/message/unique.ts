import { defineBlock, message, number, passing, string, type Time, toTime } from "../../core/block/index.ts";

/** Messages that it remembers at most. */
const MEMORY = 4096;

export default defineBlock({
  type: "message.unique",
  summary: "Drops a message whose bytes have just passed, as when several decoders hear one frame.",
  description: `It remembers ${MEMORY} messages at most. The run's summary has \`unique_messages\`.`,
  params: { within: number({ unit: "s", minimum: 0, description: "For how long a repeat is dropped." }) },
  inputs: { in: message({ hex: string() }) },
  outputs: { out: passing("in", { hex: string() }) },
  example: { within: "2 ms" },
  create({ within }, { outputs: { out } }) {
    const passed = new Map<string, Time>();
    let unique = 0;
    return {
      summary: () => ({ unique_messages: unique }),
      on: {
        in(value, time) {
          for (const [hex, when] of passed) {
            if (time - when <= toTime(within) && passed.size < MEMORY) break;
            passed.delete(hex);
          }
          if (passed.has(value.hex)) return;
          passed.set(value.hex, time);
          unique++;
          out.emit(value, time);
        },
      },
    };
  },
});
