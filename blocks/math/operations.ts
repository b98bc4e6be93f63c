/** The blocks that combine any number of signals, from the left: y = x[0] ∘ x[1] ∘ … */
import {
  type Block,
  type BlockContext,
  type BlockInstance,
  boolean,
  defineBlock,
  elementOf,
  type Items,
  many,
  ValueError,
} from "../../core/block/index.ts";
import { COMBINE, kernels } from "../../native/index.ts";
import { integerBlock, isInteger, ON_INTEGERS } from "./integers.ts";
import { NUMERIC } from "./types.ts";

const OPERANDS = many(NUMERIC, { names: ["a", "b"] });
const ORDERED = NUMERIC.filter((type) => elementOf(type) !== "complex");

type Inputs = { in: typeof OPERANDS };
type Outputs = { out: typeof NUMERIC };

interface Operation {
  /** Of COMBINE. */
  readonly onReal: number;
  readonly onComplex?: number;
  onIntegers(a: number, b: number): number;
  /** The other operands may be oscillators, whose frequency is not known here. */
  readonly mixes?: boolean;
}

function fold(
  { inputs, outputs: { out }, warn }: BlockContext<Inputs, Outputs>,
  { onReal, onComplex = onReal, onIntegers, mixes }: Operation,
): BlockInstance<unknown, Inputs, Outputs> {
  const frequencyShift = (): number => (mixes && inputs.in.length > 1 ? Number.NaN : 0);
  if (isInteger(out.type)) {
    const valueAt = (x: readonly Items[], n: number): number => {
      let value = x[0][n];
      for (let i = 1; i < x.length; i++) value = onIntegers(value, x[i][n]);
      return value;
    };
    return { ...integerBlock(out.type, warn, valueAt), frequencyShift };
  }
  const native = kernels();
  const op = elementOf(out.type) === "complex" ? onComplex : onReal;
  return {
    frequencyShift,
    process({ in: x }: { in: readonly Float32Array[] }, { out: y }: { out: Float32Array }) {
      if (x.length === 1) y.set(x[0]);
      for (let i = 1; i < x.length; i++) native.combine(y, i === 1 ? x[0] : y, x[i], op);
    },
  };
}

function operation(name: string, summary: string, how: Operation, description = ON_INTEGERS, types = NUMERIC): Block {
  return defineBlock({
    type: `math.${name}`,
    summary,
    description,
    inputs: { in: { ...OPERANDS, each: types } },
    outputs: { out: types },
    create: (_, context) => fold(context, how),
  });
}

const extreme = (name: "maximum" | "minimum", summary: string, onIntegers: Operation["onIntegers"]): Block =>
  operation(name, summary, { onReal: COMBINE[name], onIntegers }, "NaN in any input gives NaN.", ORDERED as never);

const multiply = defineBlock({
  type: "math.multiply",
  summary: "Multiplies any number of signals.",
  description: ON_INTEGERS,
  params: {
    conjugate: boolean({ default: false, description: "Multiplies the first by the conjugates of the others." }),
  },
  inputs: { in: OPERANDS },
  outputs: { out: NUMERIC },
  plan({ conjugate }, { outputs }) {
    if (conjugate && elementOf(outputs.out) !== "complex")
      throw new ValueError("it needs complex signals.", "conjugate");
    return {};
  },
  create: ({ conjugate }, context) =>
    fold(context, {
      onReal: COMBINE.multiply,
      onComplex: conjugate ? COMBINE.multiplyConjugate : COMBINE.multiplyComplex,
      onIntegers: (a, b) => a * b,
      mixes: true,
    }),
});

export default [
  operation("add", "Adds any number of signals.", { onReal: COMBINE.add, onIntegers: (a, b) => a + b }),
  operation("subtract", "Subtracts the other inputs from the first.", {
    onReal: COMBINE.subtract,
    onIntegers: (a, b) => a - b,
  }),
  multiply,
  operation(
    "divide",
    "Divides the first input by the others.",
    { onReal: COMBINE.divide, onComplex: COMBINE.divideComplex, onIntegers: (a, b) => Math.trunc(a / b), mixes: true },
    "Division by zero gives infinity or NaN; `math.limit` before it avoids that. Integers are rounded towards zero.",
  ),
  extreme("maximum", "Gives the largest of its inputs at each sample.", Math.max),
  extreme("minimum", "Gives the smallest of its inputs at each sample.", Math.min),
];
