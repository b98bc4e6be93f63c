import fc from "fast-check";
import { expect, test } from "vitest";
import { formatHeader, parseHeader } from "../../../blocks/zmq/header.ts";

const header = (...tags) => formatHeader(1000, tags, () => {});
const withValue = (hex: string) =>
  Buffer.concat([header({ index: 1000, key: "k", value: null }).subarray(0, -2), Buffer.from(`${hex}01`, "hex")]);

const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.boolean(),
    fc.constant(null),
    fc.string({ unit: "grapheme" }),
    fc.maxSafeInteger(),
    fc.double().map((x) => x + 0),
    fc.bigInt({ min: 2n ** 53n, max: 2n ** 64n - 1n }),
    fc.record({ re: fc.double(), im: fc.double() }, { noNullPrototype: true }),
    fc.int16Array(),
    fc.float32Array({ noNaN: true }),
    fc.array(tie("value")),
    fc.dictionary(fc.string(), tie("value"), { minKeys: 1, noNullPrototype: true }),
  ),
}));

test("any value comes back as it went", () => {
  fc.assert(
    fc.property(value, (given) => {
      const { tags, index } = parseHeader(header({ index: 1007, key: "k", value: given }));
      expect([index, tags[0].index, tags[0].value]).toEqual([1000n, 7, given]);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("a damaged header is parsed or refused in our own words", () => {
  const edits = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(13), fc.nat(255))), { minLength: 1, maxLength: 4 });
  let refused = 0;
  fc.assert(
    fc.property(value, edits, fc.nat(3), (given, changes, cut) => {
      const bytes = header({ index: 1000, key: "k", value: given });
      for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
      try {
        parseHeader(bytes.subarray(0, bytes.length - (cut === 3 ? 3 : 0)));
      } catch (error) {
        refused++;
        expect([error.name, error.message]).toEqual(["Error", expect.stringMatching(/tag/)]);
      }
    }),
    { seed: 2, numRuns: 2000 },
  );
  expect(refused).toBeGreaterThan(500);
});

test.each([
  ["a vector that claims 4 billion items", "08ffffffff", /cut short/],
  ["a uniform vector that does", "0a09ffffffff0100", /cut short/],
  ["endless nesting", "0800000001".repeat(10000), /nested more than 64/],
  ["a flood of values", `0800100000${"06".repeat(2 ** 20)}`, /more than 262144 values/],
])("%s is refused", (_, hex, message) => expect(() => parseHeader(withValue(hex))).toThrow(message));

test("a long list needs no deep stack", () => {
  expect(parseHeader(withValue(`${"0700".repeat(50000)}06`)).tags[0].value).toHaveLength(50000);
});

test("a tag that cannot be sent is left out with a warning", () => {
  const warnings = [];
  const bytes = formatHeader(0, [{ index: 0, key: "k", value: "x".repeat(70000) }], (text) => warnings.push(text));
  expect([parseHeader(bytes).tags, warnings]).toEqual([[], [expect.stringMatching(/longer than 65535/)]]);
});
