/** iqflow on one thread against GNU Radio on all cores, in turn, on the same input. IQFLOW_CASE picks rows by name. */
import { spawn } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { DEFAULT_CHUNK, type Graph, loadGraph, packageFile, runGraph } from "../../core/index.ts";
import { kernels } from "../../native/index.ts";
import { lacksGnuRadio, PYTHON } from "../support/needs.ts";
import { type Case, RATE, streamCases, USER_BLOCK } from "./gnuradio-cases.ts";
import {
  aligned,
  callRate,
  chainOf,
  digits,
  fastestSets,
  graphRate,
  inTurn,
  millions,
  print,
  profileVolk,
  WARM_UP_S,
  WINDOW_S,
  withSet,
} from "./measure.ts";

type Ask = (job: object) => Promise<number>;

function startGnuRadio(): { ask: Ask; close(): void } {
  const script = packageFile("test", "bench", "gnuradio-graphs.py");
  const python = spawn(PYTHON, [script], { stdio: ["pipe", "pipe", "inherit"] });
  const lines = createInterface(python.stdout)[Symbol.asyncIterator]();
  const ask: Ask = async (job) => {
    python.stdin.write(`${JSON.stringify(job)}\n`);
    for (;;) {
      const { value, done } = await lines.next();
      if (done) throw new Error("GNU Radio failed.");
      if (value.startsWith("= ")) return JSON.parse(value.slice(2));
    }
  };
  return { ask, close: () => python.stdin.end() };
}

function graphOf({ input, chain }: Case, repeat: boolean): Promise<Graph> {
  const values = Array.from({ length: input.length / 2 }, (_, n) => ({ re: input[2 * n], im: input[2 * n + 1] }));
  const source = { type: "vector.source", values, rate: RATE, repeat, output: "complex" };
  return loadGraph({ plugins: [USER_BLOCK], ...chainOf(source, ...chain, { type: "null.sink" }) });
}

async function outputOf(subject: Case): Promise<Buffer> {
  const run = runGraph(await graphOf(subject, false));
  const chunks: Uint8Array[] = [];
  run.tap(`stage${subject.chain.length}`).subscribe(({ samples }) => chunks.push(new Uint8Array(samples.buffer)));
  await run.done;
  return Buffer.concat(chunks);
}

/** The kernels alone, after the copy that stands for the source. */
function bareRate({ bare, input, history = 0 }: Case): number {
  if (!bare) return Number.NaN;
  const x = aligned(input.subarray(0, 2 * (DEFAULT_CHUNK + history)));
  const size = 2 * DEFAULT_CHUNK;
  const pieces = Array.from({ length: input.length / size }, (_, i) => input.subarray(i * size, (i + 1) * size));
  const call = bare(kernels(), x);
  let turn = 0;
  return callRate(DEFAULT_CHUNK, () => {
    x.set(pieces[turn++ % pieces.length], 2 * history);
    call();
  });
}

interface Result {
  readonly name: string;
  readonly target?: number;
  readonly way: string;
  readonly graph: Graph;
  readonly rates: readonly [theirs: number, ours: number, bare?: number];
  readonly agreement: string;
}

/** The second instruction set comes after all else: code that has called two sets of kernels calls both more slowly. */
async function rowOf({ name, target, way, graph, rates, agreement }: Result, set: string): Promise<string[]> {
  const [theirs, ours, bare = 0] = rates;
  const [second] = await inTurn([() => withSet(set, () => graphRate(graph))]);
  const verdict = target === undefined ? "" : `${target}× ${ours / theirs >= target ? "met" : "MISSED"}`;
  const share = bare > 0 ? `${Math.round((100 * ours) / bare)}%` : "";
  const speeds = [theirs, ours, second].map(millions);
  return [name, way, ...speeds, `${digits(ours / theirs)}×`, verdict, share, agreement];
}

async function compareStreams(subject: Case, ask: Ask, folder: string): Promise<Result> {
  const { name, target, ways, params, itemSize } = subject;
  const [input, output] = [join(folder, "input"), join(folder, "output")];
  writeFileSync(input, subject.input);
  const time = (way: string): Promise<number> =>
    ask({ way, params, itemSize, input, warmUp: WARM_UP_S, window: WINDOW_S });
  const graph = await graphOf(subject, true);
  const rates = await inTurn([...ways.map((way) => () => time(way)), () => graphRate(graph), () => bareRate(subject)]);
  const theirs = rates.splice(0, ways.length);
  const way = ways[theirs.indexOf(Math.max(...theirs))];
  await ask({ way, params, itemSize, input, output });
  const samples = (bytes: Buffer) => (itemSize === 1 ? bytes : new Float32Array(Uint8Array.from(bytes).buffer));
  const agreement = subject.agree(samples(await outputOf(subject)), samples(readFileSync(output)));
  return { name, target, way, graph, rates: [Math.max(...theirs), rates[0], rates[1]], agreement };
}

async function compareMessages(ask: Ask): Promise<Result> {
  const relays = Array.from({ length: 10 }, () => ({ type: "message.delay", time: "1 us" }));
  const graph = await loadGraph(chainOf({ type: "message.strobe", period: "1 us" }, ...relays));
  const [theirs, ours] = await inTurn([() => ask({ way: "pdu_filter" }), () => graphRate(graph)]);
  const run = runGraph(graph, { duration: 0.05 });
  let next = 0;
  run.tapMessages("stage10").subscribe(({ value }) => (next += Number(value.index === next)));
  await run.done;
  if (next !== 50_000) throw new Error(`Only ${next} messages came in order.`);
  const name = "messages through 10 blocks";
  return { name, target: 10, way: "pdu_filter", graph, rates: [theirs, ours], agreement: "all arrive" };
}

export default async function bench(): Promise<void> {
  if (lacksGnuRadio()) return;
  const wanted = (name: string): boolean => name.includes(process.env.IQFLOW_CASE ?? "");
  const folder = mkdtempSync(join(tmpdir(), "iqflow-bench-"));
  profileVolk();
  const { ask, close } = startGnuRadio();
  try {
    const [first, second = first] = fastestSets();
    const rows = [["graph", "GNU Radio's fastest", "M/s", first, second, "ratio", "target", "of bare", "outputs"]];
    const results: Result[] = [];
    for (const subject of await streamCases()) {
      if (wanted(subject.name)) results.push(await compareStreams(subject, ask, folder));
    }
    if (wanted("messages")) results.push(await compareMessages(ask));
    for (const result of results) rows.push(await rowOf(result, second));
    print(rows);
  } finally {
    close();
    rmSync(folder, { recursive: true });
  }
}
