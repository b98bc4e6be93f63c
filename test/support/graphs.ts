/** Small blocks and shortcuts for tests of whole graphs. */
import { defineBlock, integer, loadGraph, number, optional, runGraph } from "../../core/index.ts";

/** y[n] = n, with a tag on every `every`th sample. */
export const ramp = defineBlock({
  type: "test.ramp",
  summary: "Counts.",
  params: { rate: number({ unit: "Hz", default: 1000 }), samples: optional(integer()), every: optional(integer()) },
  outputs: { out: "real" },
  plan: ({ rate }) => ({ rate }),
  create: ({ samples = Number.POSITIVE_INFINITY, every }, { outputs: { out }, finish }) => ({
    work() {
      const count = Math.min(out.count, samples - out.index);
      const y = out.samples;
      for (let n = 0; n < count; n++) {
        y[n] = out.index + n;
        if (every && (out.index + n) % every === 0) out.tag(n, "mark", out.index + n);
      }
      out.produce(count);
      if (out.index + count === samples) finish();
    },
  }),
});

/** Runs a graph, a file or a description, to its end, keeping its events and what leaves the outputs in `taps`. */
export async function play(source, { taps = [], blocks = [], set, radios, only, ...options } = {}) {
  const graph = await loadGraph(source, { set, radios, only, plugins: [{ name: "test", blocks: [ramp, ...blocks] }] });
  const run = runGraph(graph, options);
  const events = [];
  run.events.subscribe((event) => events.push(event));
  const chunks = Object.fromEntries(taps.map((name) => [name, []]));
  for (const name of taps) run.tap(name).subscribe((chunk) => chunks[name].push(chunk));
  const summary = await run.done;
  const each = (pick) => Object.fromEntries(taps.map((name) => [name, chunks[name].flatMap(pick)]));
  return { events, summary, chunks, samples: each(({ samples }) => [...samples]), tags: each(({ tags }) => tags) };
}
