import { ANY, defineBlock, integer } from "../../core/index.ts";

export default defineBlock({
  type: "stream.head",
  summary: "Passes the first samples of a stream, then ends it.",
  params: { samples: integer({ minimum: 0, description: "How many samples to pass." }) },
  inputs: { in: ANY },
  outputs: { out: ANY },
  example: { samples: 1000 },
  create: ({ samples }, { inputs: { in: input }, outputs: { out }, finish }) => ({
    work() {
      const count = Math.min(input.count, out.count, samples - input.index);
      out.samples.set(input.samples.subarray(0, count * input.width));
      input.consume(count);
      out.produce(count);
      if (input.index + count === samples) finish();
    },
  }),
});
