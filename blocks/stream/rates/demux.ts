import { ANY_ITEM, defineBlock, integer, many, optional } from "../../../core/block/index.ts";
import { Rearrangement } from "../rearrangement.ts";
import { isOfStream, keptTags } from "./kept-tags.ts";

export default defineBlock({
  type: "stream.demux",
  summary: "Deals samples to its outputs in turn, which undoes `stream.mux`.",
  description:
    "It deinterleaves. A tag goes with its sample, and each output gets its part of a burst. For shares of unequal length, use a `stream.decimate` for each.",
  params: {
    length: integer({ default: 1, minimum: 1, maximum: 2 ** 16, description: "Samples to each output at a time." }),
    outputs: optional(
      integer({
        minimum: 1,
        maximum: 1024,
        description: "How many outputs there are; by default, as many as are connected.",
      }),
    ),
  },
  inputs: { in: ANY_ITEM },
  outputs: { out: many(ANY_ITEM, { count: "outputs" }) },
  example: { outputs: 2 },
  plan: ({ length }, { outputs }) => ({ interpolation: length, decimation: length * Object.keys(outputs).length }),
  create({ length }, { inputs, outputs: { out } }) {
    const moves = out.map(
      ({ type }, i) => new Rearrangement(type, [[0, i * length, length]], length, out.length * length),
    );
    const carriers = out.map((port, i) =>
      keptTags(inputs.in, port, { group: out.length * length, offset: i * length, keep: length }, false),
    );
    return {
      passesTag: isOfStream,
      process({ in: x }, { out: y }) {
        for (const carry of carriers) carry();
        for (let i = 0; i < moves.length; i++) moves[i].apply(y[i], x);
      },
    };
  },
});
