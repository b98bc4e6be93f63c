import { ANY_ITEM, array, defineBlock, optional, string, TIME } from "../../../core/block/index.ts";

export default defineBlock({
  type: "stream.drop_tags",
  summary: "Passes a stream without its tags.",
  description:
    "`time` tags always pass, since they are the stream's clock. A recording's frequency and date travel in `frequency` and `capture` tags, which do not.",
  params: { keys: optional(array(string(), { description: "The keys of the tags to drop; all by default." })) },
  inputs: { in: ANY_ITEM },
  outputs: { out: ANY_ITEM },
  example: { keys: ["sync"] },
  create: ({ keys }) => ({
    passesTag: (key) => key === TIME || !(keys?.includes(key) ?? true),
    process: ({ in: x }, { out: y }) => y.set(x),
  }),
});
