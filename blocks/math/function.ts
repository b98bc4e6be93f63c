import { choice, defineBlock, elementOf, number, optional, SIGNAL_ITEM, ValueError } from "../../core/block/index.ts";
import { COMBINE, ELEMENTARY, kernels, MAP } from "../../native/index.ts";

/** Whole powers up to this are worked out by multiplying. */
const MOST_PRODUCTS = 64;

/** y = x^exponent for a whole exponent from 1 on, by squaring. `y` is not `x`. */
export function raise(y: Float32Array, x: Float32Array, exponent: number, width: number): void {
  const native = kernels();
  const op = width === 2 ? COMBINE.multiplyComplex : COMBINE.multiply;
  if (exponent === 1) y.set(x);
  for (let bit = 30 - Math.clz32(exponent), soFar = x; bit >= 0; bit--, soFar = y) {
    native.combine(y, soFar, soFar, op);
    if ((exponent >> bit) & 1) native.combine(y, y, x, op);
  }
}

export default defineBlock({
  type: "math.function",
  summary: "Applies an elementary function to each sample: a root, a power, a logarithm, a sine and so on.",
  description: "A real sample outside the function's domain gives NaN, and a complex one the principal value.",
  params: {
    function: choice(Object.keys(ELEMENTARY) as (keyof typeof ELEMENTARY)[], { description: "The function." }),
    exponent: optional(number({ description: "For `pow`." })),
  },
  inputs: { in: SIGNAL_ITEM },
  outputs: { out: SIGNAL_ITEM },
  example: { function: "pow", exponent: 4 },
  plan(params) {
    if ((params.function === "pow") === (params.exponent !== undefined)) return {};
    throw new ValueError('"exponent" goes with the function "pow", and with no other.');
  },
  create({ function: name, exponent = 0 }, { outputs: { out } }) {
    const native = kernels();
    const width = elementOf(out.type) === "complex" ? 2 : 1;
    const whole = Number.isInteger(exponent) && exponent >= 1 && exponent <= MOST_PRODUCTS;
    return {
      frequencyShift: () => Number.NaN,
      process({ in: x }, { out: y }) {
        if (whole) raise(y, x, exponent, width);
        else if (name === "sqrt" && width === 1) native.map(y, x, MAP.root, 0, 0);
        else native.elementary(y, x, width, ELEMENTARY[name], exponent);
      },
    };
  },
});
