import { describe, expect, test } from "vitest";
import { kernelSets } from "../../native/index.ts";

const KINDS = [
  [0, Int16Array, 32768, 0],
  [1, Int8Array, 128, 0],
  [2, Uint8Array, 128, 128],
];

describe.each(Object.entries(kernelSets()))("%s", (_, k) => {
  test.each(KINDS)("every integer of kind %i is scaled, and comes back", (kind, Levels, top, zero) => {
    const levels = Levels.from({ length: 2 * top + 3 }, (_, i) => i);
    const [x, back] = [new Float32Array(levels.length), new Levels(levels.length + 1).fill(9)];
    k.widen(x, new Uint8Array(levels.buffer), kind);
    expect(levels.findIndex((level, i) => x[i] !== (level - zero) / top)).toBe(-1);
    expect(k.narrow(new Uint8Array(back.buffer), x, kind)).toBe(0);
    expect([levels.findIndex((level, i) => back[i] !== level), back.at(-1)]).toEqual([-1, 9]);
  });

  test.each(KINDS)("kind %i rounds halves to even and clips", (kind, Levels, top, zero) => {
    const x = Float32Array.of(0.5 / top, 1.5 / top, -2.6 / top, 1, 1.01, -Infinity, Number.NaN);
    const levels = new Levels(x.length);
    expect(k.narrow(new Uint8Array(levels.buffer), x, kind)).toBe(2);
    expect([...levels].map((level) => level - zero)).toEqual([0, 2, -3, top - 1, top - 1, -top, 0]);
  });

  test("wrong lengths and kinds throw", () => {
    expect(() => k.widen(new Float32Array(4), new Uint8Array(7), 0)).toThrow(RangeError);
    expect(() => k.narrow(new Uint8Array(3), new Float32Array(4), 2)).toThrow(RangeError);
    expect(() => k.narrow(new Uint8Array(8), new Float32Array(4), 3)).toThrow(RangeError);
  });
});
