import { Ajv } from "ajv";
import fc from "fast-check";
import { expect, test } from "vitest";
import { conforms } from "../../../core/graph/conforms.ts";
import { isValid } from "../../../core/graph/validate.ts";

const NAMES = ["a", "b", "c"];
const name = fc.constantFrom(...NAMES);
const limit = fc.constantFrom(0, 1, 2);
const scalar = fc.constantFrom(0, 1, 1.5, 2, -1, "a", "ab", "", true, null);
const type = fc.constantFrom("number", "integer", "string", "boolean", "array", "object", "null");

const { schema, value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    scalar,
    fc.array(tie("value"), { maxLength: 3 }),
    fc.dictionary(name, tie("value"), { noNullPrototype: true }),
  ),
  schema: fc.array(tie("keyword"), { maxLength: 3 }).map((keywords) => Object.assign({}, ...keywords)),
  keyword: fc.oneof(
    { maxDepth: 3 },
    fc.record({ type: fc.oneof(type, fc.uniqueArray(type, { minLength: 1, maxLength: 3 })) }),
    ...["minimum", "exclusiveMinimum", "maximum", "minItems", "maxItems"].map((key) => fc.record({ [key]: limit })),
    fc.record({ const: scalar }),
    fc.record({ enum: fc.uniqueArray(scalar, { minLength: 1, maxLength: 4 }) }),
    fc.record({ pattern: fc.constantFrom("^a$", "b") }),
    fc.record({ required: fc.subarray(NAMES) }),
    fc.record({ items: tie("schema") }),
    fc.record({ anyOf: fc.tuple(tie("schema"), tie("schema")) }),
    fc.record({ properties: fc.dictionary(name, tie("schema")) }),
    fc.record({ additionalProperties: fc.oneof(fc.boolean(), tie("schema")) }),
  ),
}));

test("the quick look agrees with Ajv", () => {
  const ajv = new Ajv({ strict: false, strictNumbers: true, meta: false, validateSchema: false });
  const verdicts = new Set();
  const agrees = fc.property(schema, fc.array(value, { minLength: 30, maxLength: 30 }), (drawn, values) => {
    const reference = ajv.compile(drawn);
    expect(values.map((one) => conforms(drawn, one))).toEqual(values.map((one) => reference(one)));
    verdicts.add(reference(values[0]));
  });
  fc.assert(agrees, { seed: 1, numRuns: 400 });
  expect(verdicts.size).toBe(2);
});

test("NaN and infinity are not numbers", () => {
  for (const type of ["number", "integer"]) {
    expect([Number.NaN, Number.POSITIVE_INFINITY].map((one) => conforms({ type }, one))).toEqual([false, false]);
  }
});

test("a keyword that it does not know is left to Ajv", () => {
  const even = { items: { multipleOf: 2 } };
  expect([conforms(even, [2]), isValid(even, [2]), isValid(even, [3])]).toEqual([undefined, true, false]);
});
