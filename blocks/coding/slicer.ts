import { defineBlock, number, SIGNAL } from "../../core/block/index.ts";

export default defineBlock({
  type: "bit.slicer",
  summary: "Gives 1 where a signal's real part reaches a threshold, and 0 elsewhere.",
  params: {
    threshold: number({ default: 0, tunable: true, description: "The least value that is a 1." }),
    hysteresis: number({
      default: 0,
      minimum: 0,
      tunable: true,
      description: "After a 1, the threshold is this much lower.",
    }),
  },
  inputs: { in: SIGNAL },
  outputs: { out: "bit" },
  create(params, { inputs }) {
    let last = 0;
    return {
      process({ in: x }, { out: y }) {
        const { width } = inputs.in;
        const { threshold, hysteresis } = params;
        const lower = threshold - hysteresis;
        let bit = last;
        for (let n = 0; n < y.length; n++) {
          bit = Number(x[n * width] >= threshold) | (bit & Number(x[n * width] >= lower));
          y[n] = bit;
        }
        last = bit;
      },
      update(next) {
        params = next;
      },
    };
  },
});
