import { describe, expect, test } from "vitest";
import { kernelSets } from "../../native/index.ts";
import { gaussians, maxError } from "../support/signals.ts";

describe.each(Object.entries(kernelSets()))("resample on %s", (_, k) => {
  test.each([
    { width: 1, count: 19, rows: 5, step: 3, modulus: 5 },
    { width: 2, count: 3, rows: 5, step: 13, modulus: 5 },
    { width: 1, count: 33, rows: 8, step: 2 ** 32 - 5, modulus: 2 ** 32 },
    { width: 2, count: 21, rows: 8, step: 1009, modulus: 701 },
  ])("matches double precision with %o", ({ width, count, rows, step, modulus }) => {
    const [x, bank, y] = [gaussians(400 * width), gaussians((rows + 1) * count, 2), new Float32Array(101 * width)];
    k.resample(y, x, bank, rows, width, 7, step, modulus);
    const expected = Array.from(y, (_, i) => {
      const units = 7 + Math.floor(i / width) * step;
      const place = ((units % modulus) * rows) / modulus;
      let sum = 0;
      for (let j = 0; j < count; j++) {
        const [low, high] = [0, 1].map((next) => bank[(Math.floor(place) + next) * count + j]);
        sum += (low + (place % 1) * (high - low)) * x[(Math.floor(units / modulus) + j) * width + (i % width)];
      }
      return sum;
    });
    expect(maxError(y, expected)).toBeLessThan(1e-5);
  });

  test("refuses a short input and a ragged bank", () => {
    const floats = (n) => new Float32Array(n);
    k.resample(floats(5), floats(10), floats(12), 2, 1, 1, 3, 2);
    expect(() => k.resample(floats(5), floats(9), floats(12), 2, 1, 1, 3, 2)).toThrow("too short");
    expect(() => k.resample(floats(5), floats(10), floats(11), 2, 1, 1, 3, 2)).toThrow("rows + 1");
  });
});
