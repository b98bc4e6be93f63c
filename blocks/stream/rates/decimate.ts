import { ANY_ITEM, defineBlock, integer, ValueError } from "../../../core/block/index.ts";
import { Rearrangement, type Run } from "../rearrangement.ts";
import { isOfStream, keptTags } from "./kept-tags.ts";

export default defineBlock({
  type: "stream.decimate",
  summary: "Downsamples: keeps one sample in so many, or a run of them, without filtering.",
  description: "y[k·keep + i] = x[k·decimation + (offset + i) mod decimation], for each i below `keep`.",
  params: {
    decimation: integer({ minimum: 1, maximum: 2 ** 20, description: "Samples in each group." }),
    keep: integer({ default: 1, minimum: 1, description: "How many of each group to keep." }),
    offset: integer({ default: 0, minimum: 0, description: "The first of them, from 0." }),
  },
  inputs: { in: ANY_ITEM },
  outputs: { out: ANY_ITEM },
  example: { decimation: 4 },
  plan({ decimation, keep, offset }) {
    if (keep > decimation) throw new ValueError(`a group has only ${decimation} samples.`, "keep");
    if (offset >= decimation) throw new ValueError(`it must be below "decimation", ${decimation}.`, "offset");
    return { decimation, interpolation: keep };
  },
  create({ decimation, keep, offset }, { inputs, outputs: { out } }) {
    const straight = Math.min(keep, decimation - offset);
    const runs: Run[] = [
      [0, offset, straight],
      [straight, 0, keep - straight],
    ];
    const kept = new Rearrangement(
      out.type,
      runs.filter(([, , count]) => count > 0),
      keep,
      decimation,
    );
    const carry = keep > 1 ? keptTags(inputs.in, out, { group: decimation, offset, keep }, true) : undefined;
    return {
      passesTag: (key) => !carry || isOfStream(key),
      process({ in: x }, { out: y }) {
        carry?.();
        kept.apply(y, x);
      },
    };
  },
});
