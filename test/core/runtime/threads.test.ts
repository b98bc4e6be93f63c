import { filter, firstValueFrom } from "rxjs";
import { expect, test } from "vitest";
import { loadGraph, runGraph } from "../../../core/index.ts";
import { iqflow, scratch } from "../../support/cli.ts";
import { play } from "../../support/graphs.ts";
import { TEST_BLOCKS } from "./random-graph.ts";

/** On two threads, `near` runs on the main one and `far` on a worker. */
function pipeline({ source = {}, near = {}, far = {} } = {}) {
  const blocks = {
    source: { type: "test.count", ...source },
    near: { type: "test.agent", gain: "$gain", ...near },
    far: { type: "test.agent", gain: "$gain", ...far },
    end: { type: "test.record" },
  };
  return loadGraph({ plugins: [TEST_BLOCKS], params: { gain: 1 }, blocks, connect: ["source -> near -> far -> end"] });
}

const options = { threads: 2, chunk: 1 };
const count = (index) => (index + Math.floor(index / 97)) % 251;

test("blocks run on separate threads, and taps, warnings and statistics come back from them", async () => {
  const run = runGraph(await pipeline({ source: { samples: 2000 }, far: { mischief: "warn" } }), options);
  const seen = [];
  run.tap("far").subscribe(({ samples }) => seen.push(...samples));
  const { blocks, warnings } = await run.done;
  expect(blocks.far.thread).not.toBe(blocks.near.thread);
  expect(seen).toEqual(Array.from({ length: 2000 }, (_, n) => count(n)));
  expect(warnings).toEqual(["far: careful"]);
  expect(run.stats().map(({ samples }) => samples)).toEqual([2000, 2000, 2000, 2000]);
});

test("a parameter changes on every thread or on none, and stop drains the run", async () => {
  const run = runGraph(await pipeline({ far: { fussy: true } }), { threads: 2, speed: 0.1 });
  const scaledBy = (gain) =>
    firstValueFrom(
      run.tap("far").pipe(filter(({ samples, index }) => samples[0] > 0 && samples[0] === gain * count(index))),
    );
  await run.set("gain", 2);
  await scaledBy(4);
  await expect(run.set("gain", 7)).rejects.toMatchObject({ name: "ValueError", message: "far: too much." });
  await run.set("far.gain", 3);
  await scaledBy(6);
  expect([run.paramsOf("near").gain, run.paramsOf("far").gain]).toEqual([2, 3]);
  const { status, blocks } = await run.stop();
  expect([status, blocks.end.samples]).toEqual(["stopped", run.stats()[0].samples]);
});

test("a paused run makes nothing, and can be stopped", async () => {
  const run = runGraph(await pipeline(), { threads: 2, speed: 0 });
  await firstValueFrom(run.progress);
  expect(await run.stop()).toMatchObject({ status: "stopped", streamTime: 0, figures: { samples: 0 } });
});

test.each(["near", "far"])("a block that throws names itself, and the sink gets all it passed: %s", async (name) => {
  const { done } = runGraph(await pipeline({ [name]: { mischief: "throw" } }), options);
  const summary = { status: "failed", figures: { samples: 1000 } };
  await expect(done).rejects.toMatchObject({ name: "RunError", message: `${name}: boom`, block: name, summary });
});

test("a thread that dies fails the run", async () => {
  const { done } = runGraph(await pipeline({ far: { mischief: "exit" } }), options);
  await expect(done).rejects.toThrow("the thread that runs far to end died: it exited with status 3.");
});

test("a tag that cannot cross threads names its block", async () => {
  const { done } = runGraph(await pipeline({ near: { mischief: "tag" } }), options);
  await expect(done).rejects.toThrow(/^near: a message or tag that goes to another thread must be plain data/);
});

test("a stall across threads is reported with the blocks that wait", async () => {
  const blocks = {
    source: { type: "test.count" },
    sum: { type: "test.join" },
    peek: { type: "test.peek", ahead: 500 },
    delay: { type: "stream.delay", samples: 300 },
    again: { type: "stream.delay", samples: 0 },
    end: { type: "test.record" },
  };
  const connect = ["source -> sum -> peek -> delay -> again -> sum.b", "sum -> end"];
  const { done } = runGraph(await loadGraph({ plugins: [TEST_BLOCKS], blocks, connect }), { threads: 6 });
  await expect(done).rejects.toThrow(/stalled[\s\S]*sum waits for again to send[\s\S]*peek waits for sum to send/);
});

test.each([1, 2])(
  "a branch that holds back more than a buffer rejoins while another branch never rests, on %i threads",
  async (threads) => {
    const blocks = {
      source: { type: "test.count" },
      peek: { type: "test.peek", ahead: 100_000 },
      copy: { type: "test.agent" },
      sum: { type: "test.join" },
      busy: { type: "test.count" },
      end: { type: "null.sink" },
    };
    const connect = ["source -> copy -> peek -> sum.a", "source -> sum.b", "busy -> end"];
    const graph = await loadGraph({ plugins: [TEST_BLOCKS], blocks, connect });
    const run = runGraph(graph, { threads });
    expect((await firstValueFrom(run.tap("sum"))).index).toBe(0);
    await run.stop();
  },
);

test("events from several threads come in order, however far one runs ahead", async () => {
  const blocks = {
    a: { type: "message.strobe", period: "1 ms" },
    slow: { type: "probe" },
    b: { type: "message.strobe", period: "1 us" },
    fast: { type: "probe" },
  };
  const run = runGraph(await loadGraph({ blocks, connect: ["a -> slow", "b -> fast"] }), { duration: 0.1, threads: 2 });
  const times = [];
  run.events.subscribe(({ time }) => times.push(time));
  await run.done;
  expect(times.length).toBe(100_100);
  expect(times.every((time, i) => i === 0 || time >= times[i - 1])).toBe(true);
});

test("a graph with a plugin that only this thread has says so, and runs", async () => {
  const blocks = { a: { type: "test.ramp", samples: 3 }, b: { type: "null.sink" } };
  const { summary, samples } = await play({ blocks, connect: ["a -> b"] }, { threads: 2, taps: ["a"] });
  expect(summary.warnings).toEqual([expect.stringContaining("Running on one thread")]);
  expect(samples.a).toEqual([0, 1, 2]);
});

test("the command line takes --threads and --profile", async () => {
  const graph =
    "iqflow: 1\nblocks:\n  a: {type: message.strobe, period: 1 ms}\n  b: {type: probe}\nconnect: [a -> b]\n";
  const cwd = scratch({ "graph.yaml": graph });
  const { stdout } = await iqflow(["run", "graph.yaml", "--duration", "3 ms", "--threads", "2", "--profile"], { cwd });
  expect(stdout.match(/index/g)).toHaveLength(3);
  expect(stdout).toMatch(/\n {2}b +probe +[\d.]+% +[\d.]+ s +[\d.]+ [kM]?msg\/s/);
});
