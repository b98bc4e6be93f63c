import { ANY_ITEM, BURST_END, BURST_START, defineBlock, integer } from "../../../core/block/index.ts";

export default defineBlock({
  type: "stream.bursts",
  summary: "Cuts a stream into tagged bursts of one length, back to back.",
  description: "They replace its own burst tags. `message.from_stream` turns each into a packet.",
  params: { length: integer({ minimum: 1, description: "Samples in a burst." }) },
  inputs: { in: ANY_ITEM },
  outputs: { out: ANY_ITEM },
  example: { length: 100 },
  create: ({ length }, { outputs: { out } }) => ({
    passesTag: (key) => key !== BURST_START && key !== BURST_END,
    process({ in: x }, { out: y }) {
      y.set(x);
      for (let start = 0 - (out.index % length); start < out.count; start += length) {
        if (start >= 0) out.tag(start, BURST_START);
        if (start + length <= out.count) out.tag(start + length - 1, BURST_END);
      }
    },
  }),
});
