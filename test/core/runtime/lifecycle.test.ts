import { filter, firstValueFrom, lastValueFrom, toArray } from "rxjs";
import { expect, test } from "vitest";
import { defineBlock, loadGraph, runGraph } from "../../../core/index.ts";
import { play, ramp } from "../../support/graphs.ts";

const sink = { type: "null.sink" };
const through = (type, create) =>
  defineBlock({ type, summary: "A test.", inputs: { in: "real" }, outputs: { out: "real" }, create });

function recorder() {
  const seen = { samples: 0, closed: false };
  const block = defineBlock({
    type: "test.recorder",
    summary: "Counts.",
    inputs: { in: "real" },
    create: () => ({
      process({ in: x }) {
        seen.samples += x.length;
      },
      close() {
        seen.closed = true;
      },
    }),
  });
  return { seen, block };
}

async function endless(more = {}) {
  const blocks = { a: { type: "test.ramp" }, amp: { type: "math.gain", gain: "$gain" }, sink, ...more };
  const plugins = [{ name: "test", blocks: [ramp] }];
  return loadGraph({ plugins, params: { gain: 1, rate: "1 kHz" }, blocks, connect: ["a -> amp -> sink"] });
}

test("a block that throws names itself, and what it had passed on still reaches the sink", async () => {
  const { seen, block } = recorder();
  let passed = 0;
  const bomb = through("test.bomb", (_, { inputs }) => ({
    process() {
      passed = inputs.in.index;
      if (passed >= 300) throw new Error("boom");
    },
  }));
  const blocks = {
    a: { type: "test.ramp" },
    fuse: { type: "test.bomb" },
    d: { type: "stream.delay", samples: 1000 },
    out: { type: "test.recorder" },
  };
  const running = play({ blocks, connect: ["a -> fuse -> d -> out"] }, { chunk: 100, blocks: [bomb, block] });
  await expect(running).rejects.toMatchObject({ message: "fuse: boom", block: "fuse", summary: { status: "failed" } });
  expect(seen).toEqual({ samples: passed + 1000, closed: true });
});

test("a stall is reported with the blocks that wait", async () => {
  const greedy = through("test.greedy", (_, { inputs: { in: input }, outputs: { out } }) => ({
    lookahead: 50,
    work() {
      const count = Math.max(0, Math.min(input.available - 49, out.count));
      input.consume(count);
      out.produce(count);
    },
  }));
  const blocks = {
    a: { type: "test.ramp" },
    sum: { type: "math.add" },
    peek: { type: "test.greedy" },
    d: { type: "stream.delay", samples: 10 },
  };
  const running = play({ blocks, connect: ["a -> sum -> peek -> d -> sum.b"] }, { blocks: [greedy] });
  await expect(running).rejects.toThrow(/stalled[\s\S]*peek waits for sum to send samples/);
});

test("a slow consumer holds the source back instead of filling memory", async () => {
  let furthest = 0;
  const slow = defineBlock({
    type: "test.slow",
    summary: "Takes a little, then waits.",
    inputs: { in: "real" },
    create(_, { inputs, wait, finish }) {
      let calls = 0;
      return {
        work() {
          furthest = Math.max(furthest, inputs.in.available);
          if (++calls % 8 === 0) inputs.in.consume(1);
          else wait(1);
          if (calls === 200) finish();
        },
      };
    },
  });
  const blocks = { a: { type: "test.ramp" }, out: { type: "test.slow" } };
  await play({ blocks, connect: ["a -> out"] }, { chunk: 100, blocks: [slow] });
  expect(furthest).toBeGreaterThanOrEqual(100);
  expect(furthest).toBeLessThan(300);
});

test("parameters change live, by the graph's name or the block's, and stop ends the run", async () => {
  const run = runGraph(await endless());
  const statuses = lastValueFrom(run.status.pipe(toArray()));
  const scaledBy = (gain) =>
    firstValueFrom(run.tap("amp").pipe(filter(({ samples, index }) => samples[1] === Math.fround(index + 1) * gain)));
  await run.set("gain", 2);
  await scaledBy(2);
  await run.set("amp.gain", "-4");
  await scaledBy(-4);
  expect(run.paramsOf("amp")).toEqual({ gain: -4 });
  expect((await run.stop()).status).toBe("stopped");
  expect(await statuses).toEqual(["starting", "running", "stopping", "stopped"]);
});

test("a change that is wrong, or not tunable, is refused with the reason", async () => {
  const run = runGraph(await endless({ a: { type: "test.ramp", rate: "$rate" } }), { speed: 0 });
  await expect(run.set("rate", "2 kHz")).rejects.toThrow("a.rate cannot change while the graph runs");
  await expect(run.set("amp.gain", "3 Hz")).rejects.toThrow("is a frequency");
  await expect(run.set("amp.gian", 3)).rejects.toThrow('Did you mean "gain"?');
  expect(() => run.tap("anp")).toThrow('Did you mean "amp"?');
  expect(await run.stop()).toMatchObject({ status: "stopped", streamTime: 0 });
});

test("each block has its own random stream, which other blocks leave alone", async () => {
  const dice = through("test.dice", (_, { random }) => ({
    process: (_, { out }) => out.set(Array.from(out, () => random.uniform())),
  }));
  const roll = async (names, seed) => {
    const blocks = Object.fromEntries(names.map((name) => [name, { type: "test.dice" }]));
    const graph = {
      blocks: { a: { type: "test.ramp", samples: 8 }, ...blocks },
      connect: names.map((n) => `a -> ${n}`),
    };
    return (await play(graph, { seed, blocks: [dice], taps: names })).samples;
  };
  const [alone, together, reseeded] = [await roll(["x"], 1), await roll(["y", "x"], 1), await roll(["x"], 2)];
  expect(together.x).toEqual(alone.x);
  expect(together.y).not.toEqual(alone.x);
  expect(reseeded.x).not.toEqual(alone.x);
});
