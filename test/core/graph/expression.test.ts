import fc from "fast-check";
import { expect, test } from "vitest";
import { evaluate } from "../../../core/graph/syntax/evaluate.ts";
import { parseExpression } from "../../../core/graph/syntax/expression.ts";
import { parseQuantity, Quantity, ValueError } from "../../../core/index.ts";

const NAMES = new Map(Object.entries({ cycle: "50 ms", delay: "10 ms", rate: "200 kHz" }));

function calculate(text: string) {
  return evaluate(parseExpression(text), (name) => {
    if (!NAMES.has(name)) throw new ValueError(`no parameter ${name}`);
    return parseQuantity(NAMES.get(name));
  });
}

test.each([
  ["cycle - 3 * delay + 1 ms > 20 ms", "true"],
  ["delay * rate", "2000"],
  ["1 / cycle", "20 Hz"],
  ["0x7e >> 4 & 3 | 1 << 40", "1099511627779"],
  ["0xF0 & 0x10 == 16", "true"],
  ["-2 ^ 2 + 2 ** 3 ** 2", "508"],
  ["7 % 4 - 1 - 1", "1"],
  ["max(1 ms, min(delay, cycle))", "0.01 s"],
  ["amplitude(-20 dB)", "0.1"],
  ["amplitude(-20 dB * 2 / 1)", "0.01"],
  ["delay < cycle and not false ? 'a' + 1 : 'b'", "a1"],
  ["if(rate == 200000, 1, 1 / 0)", "1"],
])("%s is %s", (text, expected) => expect(String(calculate(text))).toBe(expected));

test.each([
  ["cycle + rate", "cannot combine a time with a frequency"],
  ["1.5 & 1", "whole numbers"],
  ["1 << 1e9", "below 2^53"],
  ["1 / 0", "no finite number"],
  ["sqr(4)", 'Did you mean "sqrt"?'],
  ["1,5", "Write decimals with a point"],
  ["(1", '")" is missing'],
  ["process.exit(1)", 'unexpected "."'],
  [`${"(".repeat(100)}1${")".repeat(100)}`, "nested more than"],
])("refuses %s", (text, message) => expect(() => calculate(text)).toThrow(message));

test("arithmetic agrees with a tree worked out directly", () => {
  const OPERATORS = { "+": (a, b) => a + b, "-": (a, b) => a - b, "*": (a, b) => a * b };
  const { tree } = fc.letrec((tie) => ({
    leaf: fc.integer({ min: -9, max: 9 }).map((n) => ({ text: `${n}`, value: n, binds: 2 })),
    node: fc.tuple(tie("tree"), fc.constantFrom("+", "-", "*"), tie("tree")).map(([a, operator, b]) => {
      const binds = operator === "*" ? 1 : 0;
      const [left, right] = [a.binds < binds ? `(${a.text})` : a.text, b.binds <= binds ? `(${b.text})` : b.text];
      return { text: `${left} ${operator} ${right}`, value: OPERATORS[operator](a.value, b.value), binds };
    }),
    tree: fc.oneof({ maxDepth: 5 }, tie("leaf"), tie("node"), tie("node")),
  }));
  const property = fc.property(tree, ({ text, value }) => calculate(text).value === value);
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("any text gives a value or a ValueError", () => {
  const pieces = "1 2.5 1e308 ms dB cycle rate ( ) , + - * / % ^ ? : ! == < 'a' \" min if sqrt sin true constructor";
  const holds = (text: string) => {
    try {
      const result = calculate(text);
      return result instanceof Quantity ? Number.isFinite(result.value) : result !== undefined;
    } catch (error) {
      return error instanceof ValueError;
    }
  };
  const text = fc.array(fc.constantFrom(...pieces.split(" "), "1e999"), { maxLength: 7 }).map((p) => p.join(" "));
  fc.assert(fc.property(text, holds), { seed: 1, numRuns: 20000 });
});
