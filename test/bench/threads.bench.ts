/** Pipelines on the default settings, on one thread and on two. The samples must be the same. */
import { createHash } from "node:crypto";
import { type Graph, loadGraph, runGraph } from "../../core/index.ts";
import { chainOf, digits, graphRate, inTurn, millions, print } from "./measure.ts";

const fir = (count: number): object => ({
  type: "filter.fir",
  taps: Array.from({ length: count }, (_, j) => Math.sin(j + 1) / count),
});
const CHANNEL = { type: "channel.model", noise: 0.1, frequency_offset: "1 kHz" };

const PIPELINES = {
  "four 256-tap FIRs": [fir(256), fir(256), fir(256), fir(256)],
  "channel, 1024-tap FIR, GMSK demodulator": [CHANNEL, fir(1024), { type: "gmsk.demodulator" }],
  "two rotations": [1, 2].map((phase) => ({ type: "phase.rotator", phase })),
};

async function digestOf(graph: Graph, last: string, threads: number): Promise<string> {
  const [run, hash] = [runGraph(graph, { threads, duration: 0.5 }), createHash("sha256")];
  run.tap(last).subscribe(({ samples }) => hash.update(samples));
  await run.done;
  return hash.digest("hex");
}

export default async function bench(): Promise<void> {
  const rows = [["MS/s", "default", "1 thread", "2 threads", "ratio"]];
  for (const [name, stages] of Object.entries(PIPELINES)) {
    const source = { type: "signal.source", rate: "1 MHz", frequency: "10 kHz" };
    const graph = await loadGraph(chainOf(source, ...stages, { type: "null.sink" }));
    const last = `stage${stages.length}`;
    if ((await digestOf(graph, last, 1)) !== (await digestOf(graph, last, 2))) throw new Error(`${name}: they differ.`);
    const rates = await inTurn([undefined, 1, 2].map((threads) => () => graphRate(graph, { threads }, 1)));
    rows.push([name, ...rates.map(millions), `${digits(rates[2] / rates[1])}×`]);
  }
  print(rows);
}
