/** The testbed, sample by sample, against an independent cycle-level simulation of the same system. */
import { describe, expect, test } from "vitest";
import { BURST_END, BURST_START } from "../../core/index.ts";
import { play } from "../support/graphs.ts";
import { mean } from "../support/signals.ts";
import { flowgraph, runs, steady } from "../support/testbed.ts";

describe("steady coherence", () => {
  test.each([
    [2, 0.99],
    [3, 0.985],
    [4, 0.981],
    [10, 0.961],
  ])("of %i relays is %f", async (relays, expected) => {
    const results = await runs({ relays }, { seeds: 2, cycles: 160 + 24 * relays });
    expect(Math.abs(steady(results) - expected)).toBeLessThan(0.015);
    for (const { figures } of results) expect(figures.packets_lost).toBe(0);
  });

  test.each([
    [2, 0.02, 0.1, 0.975, 0.015],
    [2, 0.05, 0.1, 0.8, 0.06],
    [2, 0.05, 0.2, 0.71, 0.06],
    [4, 0.05, 0.2, 0.52, 0.06],
  ])("of %i relays with Td %f s and Tc %f s is %f", async (relays, delay, cycle, expected, tolerance) => {
    // The oscillators' effect does not depend on the sample rate, and a lower one is quicker.
    const results = await runs({ relays, delay, cycle, rate: "100 kHz", offset: "1 kHz" }, { seeds: 8, cycles: 300 });
    expect(Math.abs(steady(results) - expected)).toBeLessThan(tolerance);
  });
});

test.each([
  ["oscillators off by up to 5 kHz", { offset: "5 kHz" }],
  ["feedback inside the main band", { feedback: "908 MHz" }],
  ["a direct burst below the noise", { direct: "-120 dB" }],
  ["a direct burst stronger than the relayed one", { direct: "-15 dB" }],
  ["relays that join one by one, in mid-cycle", { stagger: "511 ms" }],
])("it converges with %s, and measures only the relayed burst", async (_, set) => {
  const [{ cycles, figures }] = await runs(set);
  expect(figures.coherence).toBeGreaterThan(0.96);
  expect(figures.bursts_forwarded).toBeLessThanOrEqual(4 * 200);
  expect(cycles.length).toBeGreaterThanOrEqual(197);
  for (const { rss, ideal, senders } of cycles.slice(100)) {
    expect([senders, rss < 1.002 * ideal, Math.abs(ideal - 0.04) < 1e-4]).toEqual([4, true, true]);
  }
});

test("it keeps running when each relay misses a fifth of the feedback", async () => {
  const [{ figures }] = await runs({ loss: 0.2 }, { cycles: 400 });
  expect(Math.abs(figures.packets_lost / figures.bursts_forwarded - 0.2)).toBeLessThan(0.03);
  expect(figures.coherence).toBeGreaterThan(0.9);
});

test("without relays the receiver measures noise, and neither the direct burst nor its own feedback", async () => {
  const [{ cycles }] = await runs({ relays: 0 }, { cycles: 20 });
  expect(cycles).toHaveLength(20);
  expect(mean(cycles.map(({ rss }) => rss)) / (1e-4 * Math.sqrt(Math.PI / 4))).toBeCloseTo(1, 1);
});

test("a relay sends each sample exactly Td after it came, rotated and amplified and no more", async () => {
  const taps = ["relay[1]/listen", "relay[1]/amplify"];
  const { samples, tags } = await play(flowgraph("testbed.yaml"), { duration: 0.2, taps });
  const [x, y] = taps.map((name) => samples[name]);
  const at = (key: string) => tags[taps[1]].filter((tag) => tag.key === key).map(({ index }) => index);
  expect(at(BURST_START).map((n) => Math.round((n - 2400) / 100))).toEqual([100, 200, 300]);
  const [first, last] = [at(BURST_START)[1], at(BURST_END)[1]];
  const ratio = (n: number) => {
    const [a, b, c, d] = [y[2 * n], y[2 * n + 1], x[2 * (n - 2000)], x[2 * (n - 2000) + 1]];
    return [(a * c + b * d) / (c * c + d * d), (b * c - a * d) / (c * c + d * d)];
  };
  const [re, im] = ratio(first);
  expect(Math.hypot(re, im)).toBeCloseTo(10 ** 1.5, 3);
  for (let n = first; n <= last; n++) expect(Math.hypot(ratio(n)[0] - re, ratio(n)[1] - im)).toBeLessThan(1e-4);
});

test("its events are the same in chunks of 1, 61 and 4096", async () => {
  const texts = [];
  for (const chunk of [1, 61, 4096]) {
    texts.push(JSON.stringify((await runs({ relays: 2, loss: 0.1 }, { cycles: 6, chunk }))[0]));
  }
  expect(JSON.parse(texts[0]).cycles).toHaveLength(6);
  expect(texts).toEqual([texts[2], texts[2], texts[2]]);
});

test.each([
  [{ delay: "60 ms" }, "must be shorter than the cycle"],
  [{ delay: "4 ms" }, "must be longer than the burst, 5 ms"],
  [{ cycle: "17 ms" }, "must hold the delay, the burst and the feedback"],
])("it refuses the timing %j", (set, message) =>
  expect(play(flowgraph("testbed.yaml"), { set })).rejects.toThrow(message),
);

test("the tightest timing it accepts works", async () => {
  const results = await runs({ relays: 2, delay: "5.5 ms", cycle: 0.014 });
  expect(steady(results)).toBeGreaterThan(0.97);
});
