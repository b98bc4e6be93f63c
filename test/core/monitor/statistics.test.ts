import { expect, test } from "vitest";
import { loadGraph, runGraph } from "../../../core/index.ts";
import { Capture } from "../../../core/monitor/signal/capture.ts";
import { eye, histogram, numbers } from "../../../core/monitor/signal/statistics.ts";
import { ramp } from "../../support/graphs.ts";
import { tone } from "../../support/signals.ts";

const trace = (type, samples) => ({ type, rate: 5300, offset: 0, samples: Float32Array.from(samples) });

test("the eye is open at 0 wherever the sweep begins", () => {
  const alternating = Array.from({ length: 800 }, (_, n) => Math.cos((Math.PI * (n - 1.7)) / 5.3));
  const [{ x, y }] = eye("", [trace("real", alternating)], [], 1000).series;
  const at = (time) => y.filter((_, k) => x[k] === time).map(Math.abs);
  expect(at(0).length).toBeGreaterThan(60);
  expect(Math.min(...at(0))).toBeGreaterThan(0.99);
  expect(Math.max(...at(0.5))).toBeLessThan(0.02);
});

test("a histogram counts whole numbers one by one, and leaves NaN out", () => {
  expect(histogram("", [trace("real", [3, 5, 5, NaN, 5])], []).series).toMatchObject([
    { x: [3, 4, 5], y: [25, 0, 75] },
  ]);
  expect(histogram("", [trace("real", [NaN])], []).series).toMatchObject([{ x: [] }]);
});

test("a number is a real stream's mean, and a complex one's RMS", () => {
  expect(numbers([trace("real", [1, 2]), trace("complex", tone(10, 0.1, 0.25))], [])).toEqual([
    ["mean", "1.5"],
    ["RMS", "0.25"],
  ]);
});

test("a sweep has its tags at their times", async () => {
  const graph = await loadGraph({
    plugins: [{ name: "test", blocks: [ramp] }],
    blocks: { a: { type: "test.ramp", every: 40 } },
  });
  const run = runGraph(graph, { duration: 1 });
  const sweep = await new Promise((resolve) => new Capture(run, { streams: ["a"], span: 0.1 }, resolve).arm(1e6));
  await run.done;
  expect(sweep.traces[0].tags.map(({ x, label }) => `${x.toFixed(3)} ${label}`)).toEqual([
    "0.000 mark: 0",
    "0.040 mark: 40",
    "0.080 mark: 80",
  ]);
});
