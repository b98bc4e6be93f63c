import { definePlugin } from "../../core/graph/index.ts";
import { alignedBytes } from "../../native/index.ts";
import conjugate from "./complex/conjugate.ts";
import join from "./complex/join.ts";
import magnitude from "./complex/magnitude.ts";
import phase from "./complex/phase.ts";
import polar from "./complex/polar.ts";
import power from "./complex/power.ts";
import rotator from "./complex/rotator.ts";
import split from "./complex/split.ts";
import decibels from "./decibels.ts";
import average from "./frames/average.ts";
import { peak, sum } from "./frames/reduce.ts";
import scale from "./frames/scale.ts";
import elementary from "./function.ts";
import gain from "./gain.ts";
import limit from "./limit.ts";
import matrix from "./matrix.ts";
import offset from "./offset.ts";
import operations from "./operations.ts";

export { Mixer } from "./complex/mixer.ts";
export { powerOf } from "./complex/power.ts";
export { toDecibels } from "./decibels.ts";

export { raise } from "./function.ts";
export { select } from "./select.ts";

export default definePlugin({
  name: "math",
  allocate: alignedBytes,
  blocks: [
    polar,
    limit,
    elementary,
    matrix,
    peak,
    sum,
    average,
    scale,
    ...operations,
    conjugate,
    decibels,
    gain,
    join,
    magnitude,
    offset,
    phase,
    power,
    rotator,
    split,
  ],
});
