import { expect, test } from "vitest";
import { Constellation } from "../../../blocks/symbol/index.ts";
import { chained } from "../../support/graphs.ts";
import { through } from "../../support/reference.ts";
import { gaussians, maxError, randomBits } from "../../support/signals.ts";

const NAMES = ["bpsk", "qpsk", "8psk", "16psk", "16qam", "32qam", "64qam", "128qam", "256qam", "4pam", "8pam"];
const distance = (a, b) => Math.hypot(a.re - b.re, a.im - b.im);

test.each(NAMES)("%s has unit power and distinct points, whose neighbours differ in one bit but in a cross", (name) => {
  const { points } = new Constellation(name);
  expect(points.reduce((sum, { re, im }) => sum + re * re + im * im, 0) / points.length).toBeCloseTo(1, 9);
  const pairs = points.flatMap((a, i) =>
    points.slice(0, i).map((b, j) => ({ apart: distance(a, b), bits: (i ^ j).toString(2).replaceAll("0", "").length })),
  );
  const least = Math.min(...pairs.map(({ apart }) => apart));
  const near = pairs.filter(({ apart }) => apart < 1.001 * least);
  expect(least).toBeGreaterThan(0.15);
  expect(near.reduce((sum, { bits }) => sum + bits, 0) / near.length).toBeLessThan(
    ["32qam", "128qam"].includes(name) ? 1.2 : 1.0001,
  );
});

test.each(NAMES)("differential %s is read at any phase at which it looks the same", async (constellation) => {
  const { bits, symmetry } = new Constellation(constellation);
  const sent = randomBits(bits * 500);
  const ends = { constellation, differential: true };
  const { y } = await chained([sent], "bit", [
    { type: "symbol.mapper", ...ends },
    { type: "phase.rotator", phase: (2 * Math.PI) / symmetry },
    { type: "symbol.demapper", ...ends },
  ]);
  expect(y.slice(bits)).toEqual([...sent.slice(bits)]);
});

test.each(["bpsk", "8psk", "16qam", "32qam"])(
  "the soft bits of %s are the max-log likelihood ratios",
  async (constellation) => {
    const { points, bits } = new Constellation(constellation);
    const x = gaussians(2 * 77);
    const expected = Array.from({ length: 77 * bits }, (_, n) => {
      const z = { re: x[2 * Math.floor(n / bits)], im: x[2 * Math.floor(n / bits) + 1] };
      const nearest = (bit) =>
        Math.min(
          ...points
            .filter((_, k) => ((k >> (bits - 1 - (n % bits))) & 1) === bit)
            .map((point) => distance(point, z) ** 2),
        );
      return (nearest(0) - nearest(1)) / 0.25;
    });
    expect(
      maxError(await through("symbol.demapper", { constellation, output: "soft", noise: 0.5 }, x), expected),
    ).toBeLessThan(1e-4);
  },
);

/** The mean square distance of the last symbols from the nearest points, through an echo of 0.6 and noise of −20 dB. */
async function errorAfter(params) {
  const channel = { type: "channel.model", taps: ["0.03j", "0.018j"], noise: 0.003 };
  const chain = [
    { type: "symbol.mapper", constellation: "qpsk" },
    channel,
    { type: "symbol.equaliser", constellation: "qpsk", taps: 31, ...params },
  ];
  const y = (await chained([randomBits(60000)], "bit", chain, { chunk: 4096 })).y.slice(-8000);
  return y.reduce((sum, part) => sum + (Math.abs(part) - Math.SQRT1_2) ** 2, 0) / 4000;
}

test("the linear equalisers reach the noise of zero forcing, and decision feedback that of the first path alone", async () => {
  const linear = 0.01 / (1 - 0.6 ** 2);
  for (const algorithm of ["cma", "auto"])
    expect((await errorAfter({ algorithm })) / linear, algorithm).toBeCloseTo(1, 0.6);
  expect((await errorAfter({ feedback: 2, taps: 5, step: 0.04 })) / 0.01).toBeCloseTo(1.05, 0.6);
});

test("LMS learns from training symbols, which also settle the phase", async () => {
  const values = Uint8Array.from(gaussians(1500), (x) => (1e4 * x) & 15);
  const { points } = new Constellation("16qam");
  const equaliser = {
    type: "symbol.equaliser",
    constellation: "16qam",
    algorithm: "lms",
    taps: 9,
    feedback: 2,
    training: [...values.slice(100, 500)].map((k) => points[k]),
  };
  const chain = [
    { type: "symbol.mapper", constellation: "16qam" },
    { type: "channel.model", taps: ["-2j", 0.6], noise: 0.03 },
    equaliser,
    { type: "symbol.demapper", constellation: "16qam", output: "values" },
  ];
  const { y } = await chained([values], "byte", chain, { tags: [{ index: 100, key: "sync", value: true }] });
  expect(y.slice(504)).toEqual([...values.slice(500, -4)]);
});
