import { beforeAll, describe, expect, test } from "vitest";
import { angleOf } from "../../../blocks/sync/carrier/carrier-loop.ts";
import { runBlock } from "../../../core/entry/testing.ts";
import { GAP, TIME } from "../../../core/index.ts";
import { lacksGnuRadio } from "../../support/needs.ts";
import { gnuRadio, through } from "../../support/reference.ts";
import { gaussians, maxError, mean } from "../../support/signals.ts";
import { psk, pulses } from "./signals.ts";

const offset = { step: 0.0005, phase: 0.2 };

describe.skipIf(lacksGnuRadio())("GNU Radio", () => {
  // Their loop_bw is the noise bandwidth a sample over ζ + 1/(4ζ).
  const width = 0.01 / (Math.SQRT1_2 + Math.SQRT2 / 4);
  const data = { x1: psk(2000, 1, { ...offset, noise: 0.2 }), x2: psk(2000, 2, offset), x8: psk(2000, 8, offset) };
  // Their QPSK detector has a slope of 1 at this amplitude.
  data.x4 = psk(2000, 4, offset).map((value) => value * Math.SQRT1_2);
  let expected = {};
  beforeAll(() => {
    const costas = [2, 4, 8].map((order) => [order, `run(x${order}, digital.costas_loop_cc(${width}, ${order}))`]);
    const pll = (name) => `run(x1, analog.pll_${name}(${width}, 1, -1))`;
    expected = gnuRadio(
      { ...Object.fromEntries(costas), out: pll("carriertracking_cc"), carrier: pll("refout_cc") },
      data,
    );
  });

  test("the PLL is theirs", async () => {
    const { outputs } = await runBlock("sync.pll", { inputs: { in: data.x1 } });
    for (const port of ["out", "carrier"]) expect(maxError(outputs[port], expected[port])).toBeLessThan(1e-4);
  });

  test.each([2, 4, 8])("a Costas loop of order %i pulls in as theirs does", async (order) => {
    expect(maxError(await through("sync.costas", { order }, data[`x${order}`]), expected[order])).toBeLessThan(0.01);
  });
});

test.each([
  ["sync.pll", 1, 1e-3],
  ["sync.costas", 2, 1e3],
  ["sync.costas", 4, 1e-3],
  ["sync.costas", 8, 1],
])("%s of order %i at level %f finds the frequency, with the jitter of its bandwidth", async (block, order, level) => {
  const x = psk(30000, order, { ...offset, noise: 0.1 }).map((value) => level * value);
  const { outputs } = await runBlock(block, {
    params: { bandwidth: "20 kHz", ...(order > 1 && { order }) },
    inputs: { in: x },
  });
  expect(mean([...outputs.frequency.slice(1000)])).toBeCloseTo(500, -1);
  const errors = Array.from({ length: 29000 }, (_, k) => {
    const n = k + 1000;
    const turned = Math.atan2(x[2 * n + 1], x[2 * n]) - Math.atan2(outputs.out[2 * n + 1], outputs.out[2 * n]);
    return Math.sin(turned - offset.phase - 2 * Math.PI * offset.step * n);
  });
  // The variance is the noise power times bandwidth/rate.
  expect(Math.abs(mean(errors.map((error) => error ** 2)) / (0.01 * 0.02) - 1)).toBeLessThan(0.15);
});

test("a PLL keeps within max_offset of its frequency", async () => {
  const params = { frequency: "19 kHz", max_offset: "1 kHz" };
  const { outputs } = await runBlock("sync.pll", { params, inputs: { in: psk(3000, 1, { step: 0.021 }) } });
  expect(outputs.frequency.at(-1)).toBeCloseTo(20000, 1);
});

describe("the symbol synchroniser", () => {
  test.each([
    ["gardner", "complex", 2, 1e-3, 1],
    ["gardner", "real", 5.5, -2e-3, 1e-3],
    ["mueller_muller", "complex", 4, 2e-3, 1e3],
    ["mueller_muller", "real", 2.5, -1e-3, 1],
  ])(
    "%s finds %s symbols of %f samples, with a clock error of %f, at level %f",
    async (detector, type, nominal, error, level) => {
      const width = type === "complex" ? 2 : 1;
      const symbols = gaussians(2000 * width).map(Math.sign);
      const period = nominal * (1 + error);
      const centre = (k) => (k + 0.3) * period;
      const { outputs, tags } = await runBlock("sync.symbols", {
        params: { detector, samples_per_symbol: nominal },
        type,
        inputs: { in: pulses(symbols, width, period, centre(0)).map((value) => level * value) },
        tags: {
          in: [
            { index: 0, key: TIME, value: 7e9 },
            { index: Math.round(centre(1500)), key: GAP, value: 10 * nominal },
          ],
        },
      });
      const settled = (values) => values.slice(500 * width, 1990 * width);
      const misses = [...settled(outputs.out)].map((value, i) => (value / level - settled(symbols)[i]) ** 2);
      expect(Math.sqrt(mean(misses))).toBeLessThan(0.04);
      expect(tags.out.filter(({ key }) => key === GAP)).toEqual([{ index: 1500, key: GAP, value: 10 }]);
      for (const k of [700, 1300, 1980]) {
        const { index, value } = tags.out.findLast((tag) => tag.key === TIME && tag.index <= k);
        expect(Math.abs((value - 7e9) / 1000 + (k - index) * nominal - centre(k))).toBeLessThan(0.2 * period);
      }
    },
  );

  test.each(["gardner", "mueller_muller"])("%s has the bandwidth it is given", async (detector) => {
    // After a step of timing, a loop with ζ = 0.707 first crosses the new timing at ωt = 1.11, where ω = 1.886·bandwidth.
    const symbols = gaussians(1500).map(Math.sign);
    // A faint tone in the imaginary part turns positive at the centre of each symbol.
    const [x, marker] = [
      pulses(symbols, 1, 4, 0.4),
      Array.from({ length: 6000 }, (_, n) => 1e-4 * Math.sin((Math.PI * (n - 0.4)) / 2)),
    ];
    const y = await through(
      "sync.symbols",
      { detector, samples_per_symbol: 4, bandwidth: 250 },
      [...x].flatMap((value, n) => [value, marker[n]]),
    );
    const crossing = symbols.findIndex((_, k) => k > 10 && y[2 * k + 1] >= 0);
    expect(Math.abs(crossing / (1.11 / (1.886 * 0.001)) - 1)).toBeLessThan(0.25);
  });
});

test("the correlator tags each pattern where it begins, the last at the very end", async () => {
  const pattern = psk(63, 4);
  const x = gaussians(4000, 5, 0.01);
  const starts = [0, 700, 763, 1937];
  // Times 0.1j.
  for (const start of starts)
    for (let i = 0; i < 126; i++) x[2 * start + i] += i % 2 ? 0.1 * pattern[i - 1] : -0.1 * pattern[i + 1];
  const params = { pattern: Array.from({ length: 63 }, (_, n) => [pattern[2 * n], pattern[2 * n + 1]]) };
  const { outputs, tags, messages } = await runBlock("sync.correlator", { params, inputs: { in: x }, chunk: 50 });
  expect(outputs.out).toEqual(x);
  expect(tags.out.map(({ index }) => index)).toEqual(starts);
  expect(messages.matches.map(({ time }) => time / 1000)).toEqual(starts);
  for (const { value } of messages.matches) {
    expect(
      maxError([value.score, 10 * value.amplitude, value.phase], [Math.sqrt(1 / 1.02), 1, Math.PI / 2]),
    ).toBeLessThan(0.04);
  }
});

test.each([
  ["sync.symbols", {}, "give either"],
  ["sync.symbols", { symbol_rate: "600 kHz" }, "Resample first"],
  ["sync.costas", { order: 3 }, "block.order"],
  ["sync.pll", { bandwidth: "1 MHz" }, "250000 Hz wide at most"],
  ["sync.correlator", { pattern: [0, 0] }, "all zeros"],
])("%s refuses %o", async (block, params, text) => {
  await expect(runBlock(block, { params })).rejects.toThrow(text);
});

test("the PLL's phase detector is atan2 all the way round", () => {
  const points = Array.from({ length: 2000 }, (_, k) => [7 * Math.cos(k), 7 * Math.sin(k)]);
  points.push([0, 0], [1, 0], [-1, 0], [0, 1], [0, -1]);
  const angles = points.map(([re, im]) => angleOf(re, im));
  const expected = points.map(([re, im]) => Math.atan2(im, re));
  expect(maxError(angles, expected)).toBeLessThan(1e-6);
});
