import { defineBlock } from "../../../core/block/index.ts";
import { kernels } from "../../../native/index.ts";
import { COMPLEX, REAL } from "../types.ts";

export default defineBlock({
  type: "complex.from_polar",
  summary: "Makes a complex signal from its magnitude and its phase in radians.",
  description: "With a constant magnitude it is a phase modulator. A phase beyond ±400 000 gives NaN.",
  inputs: { magnitude: REAL, phase: REAL },
  outputs: { out: COMPLEX },
  create() {
    const native = kernels();
    return {
      frequencyShift: () => Number.NaN,
      process: ({ magnitude, phase }, { out: y }) => native.fromPolar(y, magnitude, phase),
    };
  },
});
