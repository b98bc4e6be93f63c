import { defineBlock, number, optional, SIGNAL_ITEM, ValueError } from "../../core/block/index.ts";
import { kernels, MAP } from "../../native/index.ts";

export default defineBlock({
  type: "math.limit",
  summary: "Clips a signal to a range, as a rail does.",
  description: "The two parts of a complex sample are limited apart. NaN passes.",
  params: {
    min: optional(number({ tunable: true, description: "The least value." })),
    max: optional(number({ tunable: true, description: "The greatest value." })),
  },
  inputs: { in: SIGNAL_ITEM },
  outputs: { out: SIGNAL_ITEM },
  example: { min: -1, max: 1 },
  plan({ min, max }) {
    if ((min ?? max) === undefined) throw new ValueError('give "min", "max" or both.');
    if (Number(min) > Number(max)) throw new ValueError(`it is below "min", ${min}.`, "max");
    return {};
  },
  create(params) {
    const native = kernels();
    return {
      inPlace: true,
      process: ({ in: x }, { out: y }) => native.map(y, x, MAP.limit, params.min ?? -Infinity, params.max ?? Infinity),
      update(next) {
        params = next;
      },
    };
  },
});
