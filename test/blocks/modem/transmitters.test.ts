/** What real transmitters do: a symbol rate that is off, and Doppler. */
import { expect, test } from "vitest";
import { runBlock } from "../../../core/entry/testing.ts";
import { chained } from "../../support/graphs.ts";
import { gaussians, mean, randomBits } from "../../support/signals.ts";
import { MODEMS, symbolsToLock } from "./bursts.ts";
import { throughPass } from "./pass.ts";

test.each(Object.keys(MODEMS))(
  "%s locks within a preamble of 96 symbols, burst after burst, up to 4% off",
  async (modem) => {
    expect(
      Math.max(...(await symbolsToLock(modem, [0.04, -0.04, 0, 0.015, -0.033, 0.02], { preamble: 96 }))),
    ).toBeLessThan(96);
  },
);

test.each(Object.keys(MODEMS))("%s follows Doppler to more than a symbol rate away", async (modem) => {
  const { ber, slips } = await throughPass(modem, { reach: 1700, steepest: 60, seconds: 60 });
  expect([ber < 1e-3, slips]).toEqual([true, 0]);
});

test.each([
  ["bpsk", true],
  ["bpsk", false],
  ["qpsk", true],
  ["qpsk", false],
])("%s, differential %s, gives soft bits and symbols that agree with its bits", async (modem, differential) => {
  const sent = (await runBlock(`${modem}.modulator`, { params: { differential }, inputs: { in: randomBits(4000) } }))
    .outputs.out;
  const x = gaussians(sent.length, 2, 0.01).map((noise, i) => noise + 0.1 * sent[i]);
  const { out, soft, symbols } = (
    await runBlock(`${modem}.demodulator`, { params: { differential }, inputs: { in: x } })
  ).outputs;
  expect(mean([...out].map((bit, n) => (2 * bit - 1) * soft[n]).slice(2000, 3900))).toBeCloseTo(0.97, 1);
  expect(mean([...symbols.slice(4000, 7800)].map((part) => 2 * part * part))).toBeCloseTo(1, 1);
});

test("GMSK's symbols lie at ±1", async () => {
  const { y } = await chained(
    [randomBits(2000)],
    "bit",
    [{ type: "gmsk.modulator" }, { type: "math.gain", gain: 0.1 }, { type: "gmsk.demodulator" }],
    { ports: ["symbols"] },
  );
  expect(Math.max(...y.slice(1200, 3600).map((part, i) => Math.abs(Math.abs(part) - (1 - (i % 2)))))).toBeLessThan(
    0.25,
  );
});

const offset = (hertz) => [{ type: "qpsk.modulator" }, { type: "channel.model", noise: 0.5, frequency_offset: hertz }];

test.each([-700, 300])("the FLL pulls in from %i Hz at 1000 Bd", async (hertz) => {
  const { y } = await chained([randomBits(60000)], "bit", [...offset(hertz), { type: "sync.fll" }], {
    rate: 2000,
    ports: ["frequency"],
    chunk: 4096,
  });
  expect(Math.abs(mean(y.slice(-30000)) - hertz)).toBeLessThan(10);
});

test("the frequency search gives the offset, and nothing in noise", async () => {
  const found = async (x) =>
    (await runBlock("sync.frequency_search", { inputs: { in: x }, rate: 4000 })).messages.found;
  const { y } = await chained([randomBits(8192)], "bit", offset(-123.4), { rate: 2000 });
  expect((await found(y)).map(({ value }) => Math.round(10 * value.frequency))).toEqual([-1234, -1234, -1234, -1234]);
  expect(await found(gaussians(80000))).toEqual([]);
});

test("the frequency search follows a carrier that drifts slowly past the edge of its reach", async () => {
  // At order 4 the edge is 500 Hz. The carrier goes from 499 to 501 Hz.
  const [count, rate] = [40 * 1024, 4000];
  const x = Float32Array.from({ length: 2 * count }, (_, i) => {
    const n = i >> 1;
    return (i & 1 ? Math.sin : Math.cos)((2 * Math.PI * n * (499 + n / count)) / rate);
  });
  const { messages } = await runBlock("sync.frequency_search", { params: { window: 1024 }, inputs: { in: x }, rate });
  expect(messages.found).toHaveLength(40);
  for (const [k, { value }] of messages.found.entries()) expect(value.frequency).toBeCloseTo(499 + (k + 0.5) / 20, 0);
});
