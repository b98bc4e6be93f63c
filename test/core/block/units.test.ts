import fc from "fast-check";
import { expect, test } from "vitest";
import { inUnit, parseQuantity, SampleClock, toTime, ValueError } from "../../../core/index.ts";

test.each([
  ["Hz", 908e6, ["908MHz", "908 MHz", "908e6", "908 M", "0.908 GHz", "908000k", "908\u00a0MHz", "+908 MS/s"]],
  ["s", 0.01, ["10ms", "10 ms", ".01", "10000 µs", "10000 μs", "10000us", "1e7 ns"]],
  ["rad", Math.PI / 18, ["10°", "10 deg", "10º", "10 degrees"]],
  ["amplitude", 0.1, ["-20 dB", "−20dB", "0.1", "10 %"]],
])("spellings of one value in %s", (unit, value, texts) => {
  for (const text of texts) expect(inUnit(text, unit), text).toBe(value);
});

test.each([
  ["908 mHz", "Hz", 'Did you mean "908 MHz"?'],
  ["1,5 MHz", "Hz", "comma"],
  ["10 ms", "Hz", "is a time, but a frequency is needed"],
  ["10 MHZ", "Hz", "unknown unit"],
  ["3 dB", undefined, "Leave the unit out"],
  ["1e999", "s", "too large"],
  ["", "s", "not a number"],
])("refuses %j", (text, unit, message) => expect(() => inUnit(text, unit)).toThrow(message));

test("any text gives a finite number or a ValueError", () => {
  const piece = fc.constantFrom(..."0 1 9 . , e E - + k M m s Hz dB ° % 308 constructor __proto__".split(" "), " ");
  const text = fc.oneof(fc.string({ unit: piece }), fc.string({ unit: "binary" }));
  const holds = (input: string) => {
    try {
      return Number.isFinite(parseQuantity(input).value);
    } catch (error) {
      return error instanceof ValueError;
    }
  };
  fc.assert(fc.property(text, holds), { seed: 1, numRuns: 3000 });
});

test("a sample's time is exact for months, at awkward rates too", () => {
  const rates = fc.constantFrom([44100n, 1n], [200000n, 1n], [100000000n, 3n], [61440000n, 1n], [100000000n, 498n]);
  const property = fc.property(rates, fc.bigInt(0n, 8_000_000n), fc.bigInt(0n, 1000n), ([p, q], seconds, more) => {
    const clock = new SampleClock(Number(p) / Number(q));
    const index = (seconds * p) / q + more;
    const time = Number((index * q * 10n ** 9n) / p);
    expect([clock.timeAt(Number(index)), clock.indexAt(time)]).toEqual([time, Number(index)]);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
  expect([0.01, 0.07, 86400.000000001].map(toTime)).toEqual([1e7, 7e7, 86400e9 + 1]);
});
