/** Random graphs against a model. IQFLOW_GRAPHS=5000 searches further. */
import { expect, test } from "vitest";
import { loadGraph, runGraph } from "../../../core/index.ts";
import { randomGraph } from "./random-graph.ts";

const SEEDS = Array.from({ length: Number(process.env.IQFLOW_GRAPHS ?? 40) }, (_, i) => i + 1);

async function outcome(graph, options) {
  const run = runGraph(graph, options);
  const events = [];
  run.events.subscribe((event) => events.push(event));
  const { status, streamTime, blocks, figures } = await run.done;
  return { status, streamTime, blocks, figures, events };
}

test.each(SEEDS)("graph %i gives what the model does, at any chunk size and on any number of threads", async (seed) => {
  const { description, duration, expected } = randomGraph(seed);
  const graph = await loadGraph(description);
  const first = await outcome(graph, { duration });
  const shown = JSON.stringify({ duration, ...description });
  expect(first.blocks, shown).toMatchObject(expected.records);
  expect(first.events, shown).toEqual(expected.events);
  const others = [{ chunk: 1 }, { chunk: 61 }, { chunk: [7, 4096][seed % 2], threads: 2 }, { chunk: 100, threads: 3 }];
  for (const options of others) {
    expect(await outcome(graph, { duration, ...options }), `${JSON.stringify(options)} ${shown}`).toEqual(first);
  }
});
