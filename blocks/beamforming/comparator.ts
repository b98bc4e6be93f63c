import { defineBlock, integer, message, number } from "../../core/index.ts";
import { RssMemory } from "./one-bit.ts";

export const BIT = integer({ minimum: 0, maximum: 1, description: "1 to keep the last step, 0 to drop it." });

export default defineBlock({
  type: "rss.comparator",
  summary: "Says whether each RSS beats the best of the last K.",
  description: "Each message comes out with `cycle`, which counts from 0, and `bit` added.",
  params: { memory: integer({ default: 4, minimum: 1, maximum: 2 ** 16, description: "K, in cycles." }) },
  inputs: { in: message({ rss: number() }) },
  outputs: { out: message({ cycle: integer(), rss: number(), bit: BIT }, { open: true }) },
  example: { memory: 4 },
  create({ memory }, { outputs: { out } }) {
    const past = new RssMemory(memory);
    let cycle = 0;
    return {
      on: {
        in({ rss, ...rest }, time) {
          const verdict = { cycle: cycle++, rss, bit: Number(past.compare(rss)) };
          out.emit({ ...verdict, ...rest, ...verdict }, time);
        },
      },
    };
  },
});
