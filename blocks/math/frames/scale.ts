import {
  array,
  type Complex,
  complex,
  defineBlock,
  elementOf,
  frameLengthOf,
  MAX_FRAME,
  optional,
  type Param,
  ValueError,
} from "../../../core/block/index.ts";
import { COMBINE, kernels } from "../../../native/index.ts";
import { SIGNAL_FRAMES } from "../types.ts";

/** Floats that one call of the kernel takes, or a frame if that is more. */
const TILE = 2048;
const vector = (description: string): Param<readonly Complex[] | undefined> =>
  optional(array(complex(), { minItems: 1, maxItems: MAX_FRAME, tunable: true, description }));

export default defineBlock({
  type: "frames.scale",
  summary: "Multiplies each element of a frame by its own constant, and adds another.",
  description: "y[i] = gains[i]·x[i] + offsets[i]",
  params: { gains: vector("A factor for each element."), offsets: vector("A term for each element.") },
  inputs: { in: SIGNAL_FRAMES },
  outputs: { out: SIGNAL_FRAMES },
  example: { gains: [0, 1, 2, 3, 3, 2, 1, 0] },
  plan(params, { inputs }) {
    const length = frameLengthOf(inputs.in);
    for (const [name, values] of Object.entries(params)) {
      if (values && values.length !== length)
        throw new ValueError(`it has ${values.length} values for frames of ${length}.`, name);
      if (elementOf(inputs.in) === "real" && values?.some(({ im }) => im !== 0))
        throw new ValueError("real frames need real values.", name);
    }
    return {};
  },
  create(params, { outputs: { out } }) {
    const native = kernels();
    const paired = elementOf(out.type) === "complex";
    const size = Math.ceil(TILE / out.width) * out.width;
    const tile = (values?: readonly Complex[]): Float32Array | undefined => {
      const parts = values?.flatMap(({ re, im }) => (paired ? [re, im] : [re]));
      return parts && Float32Array.from({ length: size }, (_, i) => parts[i % parts.length]);
    };
    let [gains, offsets] = [tile(params.gains), tile(params.offsets)];
    return {
      process({ in: x }, { out: y }) {
        if (!gains) y.set(x);
        for (let at = 0; at < y.length; at += size) {
          const part = y.subarray(at, at + size);
          const { length } = part;
          if (gains)
            native.combine(
              part,
              x.subarray(at, at + size),
              gains.subarray(0, length),
              paired ? COMBINE.multiplyComplex : COMBINE.multiply,
            );
          if (offsets) native.combine(part, part, offsets.subarray(0, length), COMBINE.add);
        }
      },
      update(next) {
        [gains, offsets] = [tile(next.gains), tile(next.offsets)];
      },
    };
  },
});
