/** The meaning of `$(...)`: arithmetic that keeps track of dimensions. */
import {
  type Dimension,
  describeDimension,
  inUnit,
  isQuantity,
  PLAIN,
  parseQuantity,
  Quantity,
  sameDimension,
  suggest,
  ValueError,
} from "../../block/index.ts";
import type { Expression } from "./expression.ts";

export type Result = Quantity | string | boolean;

function quantity(value: Result): Quantity {
  if (typeof value === "boolean") return new Quantity(Number(value), PLAIN);
  return typeof value === "string" ? parseQuantity(value) : value;
}

export function truth(value: Result): boolean {
  if (value === "true" || value === "false") return value === "true";
  return quantity(value).value !== 0;
}

/** The dimension that values share. A number without a unit takes that of the others. */
function shared(values: readonly Quantity[]): Dimension | undefined {
  const united = values.flatMap(({ dimension }) => (dimension && !sameDimension(dimension, PLAIN) ? [dimension] : []));
  const other = united.find((dimension) => !sameDimension(dimension, united[0]));
  if (other) throw new ValueError(`cannot combine ${describeDimension(united[0])} with ${describeDimension(other)}.`);
  return united[0] ?? (values.every(({ dimension }) => dimension) ? PLAIN : undefined);
}

function product(a: Quantity, b: Quantity, sign: 1 | -1): Quantity {
  // A bare number may stand for any unit, but a multiple of a level must stay one: bare, it would be read as a factor.
  const level = a.dimension?.[3] || b.dimension?.[3] ? PLAIN : undefined;
  const [left, right] = [a.dimension ?? level, b.dimension ?? level];
  const dimension = left && right && (left.map((power, i) => power + sign * right[i]) as unknown as Dimension);
  return new Quantity(sign > 0 ? a.value * b.value : a.value / b.value, dimension);
}

function power(base: Quantity, exponent: number): Quantity {
  return new Quantity(base.value ** exponent, base.dimension?.map((p) => p * exponent) as Dimension | undefined);
}

type Operation = readonly [arity: number | "many", apply: (...args: Result[]) => Result];

function alike(arity: number | "many", apply: (...values: number[]) => number | boolean): Operation {
  return [
    arity,
    (...args) => {
      const values = args.map(quantity);
      const dimension = shared(values);
      const result = apply(...values.map(({ value }) => value));
      return typeof result === "boolean" ? result : new Quantity(result, dimension);
    },
  ];
}

function numeric(apply: (value: number) => number, unit?: "rad" | "amplitude"): Operation {
  return [1, (x) => new Quantity(apply(inUnit(quantity(x), unit)), PLAIN)];
}

/** On whole numbers of up to 53 bits. */
function bitwise(apply: (a: bigint, b: bigint) => bigint): Operation {
  const whole = (value: number): number => {
    if (Number.isSafeInteger(value)) return value;
    throw new ValueError(`bits are those of whole numbers below 2^53, not of ${value}.`);
  };
  const bits = (value: Result): bigint => BigInt(whole(inUnit(quantity(value))));
  return [2, (a, b) => new Quantity(whole(Number(apply(bits(a), bits(b)))), PLAIN)];
}

const shifted = (a: bigint, by: bigint): bigint => a << (by > 64n ? 64n : by);
const isText = (value: Result): boolean => typeof value === "string" && !isQuantity(value);
const sum = alike(2, (a, b) => a + b)[1];
const same = alike(2, (a, b) => a === b)[1];
const equal = (a: Result, b: Result): Result => (isText(a) || isText(b) ? String(a) === String(b) : same(a, b));

const OPERATIONS = new Map<string, Operation>(
  Object.entries<Operation>({
    "+": [2, (a, b) => (isText(a) || isText(b) ? `${a}${b}` : sum(a, b))],
    "-": alike(2, (a, b) => a - b),
    "%": alike(2, (a, b) => a % b),
    "*": [2, (a, b) => product(quantity(a), quantity(b), 1)],
    "/": [2, (a, b) => product(quantity(a), quantity(b), -1)],
    "^": [2, (a, b) => power(quantity(a), inUnit(quantity(b)))],
    "&": bitwise((a, b) => a & b),
    "|": bitwise((a, b) => a | b),
    "<<": bitwise(shifted),
    ">>": bitwise((a, b) => shifted(a, -b)),
    "==": [2, equal],
    "!=": [2, (a, b) => !equal(a, b)],
    "<": alike(2, (a, b) => a < b),
    "<=": alike(2, (a, b) => a <= b),
    ">": alike(2, (a, b) => a > b),
    ">=": alike(2, (a, b) => a >= b),
    "!": [1, (a) => !truth(a)],
    "&&": [2, (a, b) => truth(a) && truth(b)],
    "||": [2, (a, b) => truth(a) || truth(b)],
    negate: alike(1, (a) => -a),
    min: alike("many", Math.min),
    max: alike("many", Math.max),
    abs: alike(1, Math.abs),
    round: alike(1, Math.round),
    floor: alike(1, Math.floor),
    ceil: alike(1, Math.ceil),
    sqrt: [1, (a) => power(quantity(a), 0.5)],
    exp: numeric(Math.exp),
    ln: numeric(Math.log),
    log2: numeric(Math.log2),
    log10: numeric(Math.log10),
    sin: numeric(Math.sin, "rad"),
    cos: numeric(Math.cos, "rad"),
    refuse: [
      1,
      (why) => {
        throw new ValueError(String(why));
      },
    ],
    amplitude: numeric((factor) => factor, "amplitude"),
  }),
);

/** The operator or function `name`, for `count` values. `others` are further names to suggest. */
export function operationOf(name: string, count: number, others: readonly string[] = []): Operation[1] {
  const operation = OPERATIONS.get(name);
  if (!operation) {
    const functions = [...OPERATIONS.keys(), ...others].filter((known) => /^\w/.test(known));
    throw new ValueError(`no function "${name}". ${suggest(name, functions)}`);
  }
  const [arity, apply] = operation;
  if (arity !== "many" && arity !== count) throw new ValueError(`${name} takes ${arity} value.`);
  return (...args) => {
    const result = apply(...args);
    if (result instanceof Quantity && !Number.isFinite(result.value)) {
      throw new ValueError(`"${name}" gives no finite number here.`);
    }
    return result;
  };
}

export function evaluate(expression: Expression, lookUp: (name: string) => Result): Result {
  if (expression.kind === "literal") return expression.value;
  if (expression.kind === "name") return lookUp(expression.name);
  const { name, args } = expression;
  if (name === "if" && args.length === 3) return evaluate(args[truth(evaluate(args[0], lookUp)) ? 1 : 2], lookUp);
  if (name === "if") throw new ValueError("if takes a condition and two values.");
  return operationOf(name, args.length)(...args.map((arg) => evaluate(arg, lookUp)));
}
