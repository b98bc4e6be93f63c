/** Filters long enough for fast convolution. */
import { afterEach, describe, expect, test, vi } from "vitest";
import { Convolver, methodOf } from "../../../blocks/filter/convolver.ts";
import { kernelSets } from "../../../native/index.ts";
import { gaussians, maxError } from "../../support/signals.ts";

afterEach(() => vi.unstubAllEnvs());

function tapsOf(count, isComplex) {
  const parts = gaussians(2 * count, count, 1 / Math.sqrt(count));
  return Array.from({ length: count }, (_, j) => ({ re: parts[2 * j], im: isComplex ? parts[2 * j + 1] : 0 }));
}

/** `x` begins with the history. */
function direct(taps, x, width, decimation, outputs) {
  const y = new Float64Array(outputs * width);
  for (let k = 0; k < outputs; k++) {
    for (let j = 0; j < taps.length; j++) {
      const at = (k * decimation + taps.length - 1 - j) * width;
      y[k * width] += taps[j].re * x[at] - (width === 2 ? taps[j].im * x[at + 1] : 0);
      if (width === 2) y[2 * k + 1] += taps[j].re * x[at + 1] + taps[j].im * x[at];
    }
  }
  return y;
}

function inChunks(taps, x, width, decimation, outputs, chunk) {
  const [filter, y] = [new Convolver(taps, width, decimation), new Float32Array(outputs * width)];
  for (let k = 0; k < outputs; k += chunk) {
    const end = Math.min(k + chunk, outputs);
    const input = x.subarray(k * decimation * width, (filter.history + end * decimation) * width);
    filter.apply(y.subarray(k * width, end * width), input);
  }
  return y;
}

describe.each(Object.keys(kernelSets()))("%s", (set) => {
  test.each([
    [1024, 2, false, 1],
    [513, 2, true, 1],
    [3000, 1, false, 1],
    [2500, 2, true, 3],
  ])("%i taps, width %i, complex %s, decimation %i: the direct sum, in any chunks", (count, width, isComplex, down) => {
    vi.stubEnv("IQFLOW_ISA", set);
    const [taps, outputs] = [tapsOf(count, isComplex), Math.ceil((1.2 * count) / down)];
    expect(methodOf(taps, width, down).head).toBeLessThan(count);
    // The history is not zero, as for a filter that replaces another in mid-stream.
    const x = gaussians((count - 1 + outputs * down) * width);
    const [whole, ...others] = [outputs, 1, 61].map((chunk) => inChunks(taps, x, width, down, outputs, chunk));
    expect(maxError(whole, direct(taps, x, width, down, outputs))).toBeLessThan(5e-6);
    expect(others.map((y) => maxError(y, whole))).toEqual([0, 0]);
  });
});

test("a NaN has passed through within the filter's length and two blocks", () => {
  const taps = tapsOf(1024, false);
  const x = gaussians(2 * 4023);
  x[2 * 1023] = Number.NaN;
  const y = inChunks(taps, x, 2, 1, 3000, 100);
  expect(y[0]).toBeNaN();
  expect(y.findLastIndex(Number.isNaN) / 2).toBeLessThan(1024 + 2 * methodOf(taps, 2, 1).head);
});
