/** Small blocks and shortcuts for tests of whole graphs. */
import { ANY_ITEM, defineBlock, integer, loadGraph, number, optional, runGraph } from "../../core/index.ts";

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

/**
 * Sends arrays of one `type` into the first of a chain of blocks or subgraphs. Gives the samples of the last one's
 * `ports`, one after another, with the run's events and summary.
 */
export async function chained(inputs, type, chain, { rate = 1e6, ports = [""], tags = [], ...options } = {}) {
  const feeds = inputs.map((x, i) =>
    defineBlock({
      type: `test.feed${i}`,
      summary: "Plays an array.",
      outputs: { out: type },
      plan: () => ({ rate }),
      create(_, { outputs: { out }, finish }) {
        for (const { index, key, value } of tags) out.tag(index, key, value);
        return {
          work() {
            const count = Math.min(out.count, Math.floor(x.length / out.width) - out.index);
            out.samples.set(x.slice(out.index * out.width, (out.index + count) * out.width));
            out.produce(count);
            if ((out.index + count + 1) * out.width > x.length) finish();
          },
        };
      },
    }),
  );
  const kept = ports.map(() => []);
  const keepers = ports.map((_, i) =>
    defineBlock({
      type: `test.keep${i}`,
      summary: "Keeps what it gets.",
      inputs: { in: ANY_ITEM },
      create: () => ({ process: ({ in: x }) => void kept[i].push([...x]) }),
    }),
  );
  const helpers = [...feeds, ...keepers];
  const names = chain.map((_, i) => `stage${i}`);
  const blocks = Object.fromEntries([
    ...helpers.map(({ type }) => [type.slice(5), { type }]),
    ...chain.map((one, i) => [names[i], one]),
  ]);
  const connect = [
    ...inputs.map((_, i) => `feed${i} -> stage0${options.into ? `.${options.into[i]}` : ""}`),
    ...(chain.length > 1 ? [names.join(" -> ")] : []),
    ...ports.map((port, i) => `${names.at(-1)}${port && `.${port}`} -> keep${i}`),
  ];
  const { events, summary } = await play({ blocks, connect }, { blocks: helpers, chunk: 333, ...options });
  return { y: kept.flat(2), events, summary };
}
