import { expect, test } from "vitest";
import { chained } from "../../support/graphs.ts";
import { meanPower } from "../../support/reference.ts";
import { gaussians, maxError, tone } from "../../support/signals.ts";

const x = gaussians(4800);
const taps = [...gaussians(43, 2, 0.2)];

test.each([
  [5, 1, 2],
  [8, 2, -3],
  [12, 3, 7],
  [64, 1, 9],
])("of %i channels oversampled by %i, channel %i is a translating filter", async (channels, oversample, channel) => {
  const bank = await chained([x], "complex", [
    { type: "filter.channeliser", channels, oversample, taps, select: [channel] },
  ]);
  const one = await chained([x], "complex", [
    { type: "filter.translating", frequency: (1e6 * channel) / channels, taps, decimation: channels / oversample },
  ]);
  expect(maxError(bank.y, one.y)).toBeLessThan(1e-4);
});

test("the default filter is flat over 80% of a channel, and 70 dB down over that much of the next", async () => {
  const level = async (place: number) => {
    const { y } = await chained([tone(6000, place / 8)], "complex", [{ type: "filter.channeliser", channels: 8 }]);
    return 10 * Math.log10(meanPower(y.slice(400)));
  };
  expect(Math.abs(await level(0.4))).toBeLessThan(0.05);
  for (const place of [0.6, 0.63, 0.7]) expect(await level(place)).toBeLessThan(-70);
});

test("the synthesiser puts an input on its channel, at its level", async () => {
  const { y } = await chained([tone(500, 0.1)], "complex", [
    { type: "filter.synthesiser", channels: 6, select: [-2] },
    { type: "phase.rotator", frequency: 1.9e6 },
  ]);
  expect(meanPower(y.slice(1000))).toBeCloseTo(1, 2);
  expect(maxError(y.slice(1000, 1100), y.slice(5002, 5102))).toBeLessThan(1e-3);
});

test("a frame's peak has its place, and NaN is passed over", async () => {
  const frames = Float32Array.of(1, NaN, 7, 7, 2, -3, -1, NaN, -2, -5);
  expect((await chained([frames], "real[5]", [{ type: "frames.peak" }], { ports: ["value", "place"] })).y).toEqual([
    7, -1, 2, 1,
  ]);
});

test("a transform with a huge prime factor is refused", async () => {
  await expect(chained([x], "complex[1031]", [{ type: "frames.fft" }])).rejects.toThrow(/prime factor above 1024/);
});
