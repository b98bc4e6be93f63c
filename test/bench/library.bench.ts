/**
 * Samples a CPU second through single blocks, ours and GNU Radio's, between a source that repeats the same samples and
 * a null sink. Our time includes the source's; GNU Radio's does not. IQFLOW_CASE picks rows by type.
 */
import { spawnSync } from "node:child_process";
import { allocate, defineBlock, loadGraph, runGraph } from "../../core/index.ts";
import { chained } from "../support/graphs.ts";
import { lacksGnuRadio, PYTHON } from "../support/needs.ts";
import { gaussians } from "../support/signals.ts";
import { CASES, SIGNALS } from "./counterparts.ts";
import { digits, median, print, profileVolk, ROUNDS, WINDOW_S } from "./measure.ts";

const SCRIPT = `
import glob, sys, time, numpy as np
from gnuradio import analog, blocks, channels, digital, dtv, fec, fft, filter, gr
code, kind, length, inputs, rounds, window = sys.argv[1:]
x = np.frombuffer(sys.stdin.buffer.read(), {"c": np.complex64, "f": np.float32, "b": np.uint8}[kind]).tolist()
def seconds():
    """Of the blocks' own threads. Their source copies item by item, and would hide the fast ones."""
    read = lambda task, name: open(task + "/" + name).read()
    tasks = [task for task in glob.glob("/proc/self/task/*") if not read(task, "comm").startswith(("vector_source", "null_sink", "python"))]
    return sum(int(read(task, "schedstat").split()[0]) for task in tasks) / 1e9
def rate(*chain, outputs=1):
    top = gr.top_block()
    sources = [getattr(blocks, "vector_source_" + kind)(x, True, int(length)) for _ in range(int(inputs))]
    for port, source in enumerate(sources):
        top.connect(source, (chain[0], port))
    for first, second in zip(chain, chain[1:]):
        top.connect(first, second)
    for port in range(outputs):
        top.connect((chain[-1], port), blocks.null_sink(chain[-1].output_signature().sizeof_stream_item(0)))
    top.start()
    marks = []
    for _ in range(int(rounds) + 1):
        time.sleep(float(window))
        marks.append((sources[0].nitems_written(0) * int(length), seconds()))
    top.stop()
    top.wait()
    return np.median([(b[0] - a[0]) / (b[1] - a[1]) for a, b in zip(marks, marks[1:])])
print("\\n", eval("rate(" + code + ")"))
`;

interface Input {
  readonly type: string;
  readonly count: number;
  readonly length: number;
  readonly samples: Float32Array | Uint8Array;
}

async function inputOf(name: string): Promise<Input> {
  const [, count = "1", kind, length = "1"] = /^(?:(\d) )?(\w+)(?:\[(\d+)\])?$/.exec(name) as string[];
  const size = Math.ceil(16384 / Number(length)) * Number(length);
  const bytes = Uint8Array.from(gaussians(188 * 32), (x) => 1e4 * x);
  const [element, chain] = SIGNALS[kind] ?? [kind];
  let samples: Input["samples"] =
    kind === "bit" ? bytes.map((byte) => byte & 1) : kind === "byte" ? bytes : gaussians(2 * size);
  if (chain)
    samples = (element === "byte" ? Uint8Array : Float32Array).from(
      (await chained([bytes], "byte", chain, { rate: 1e9 / 64 })).y,
    );
  // Three or four wrong bytes in each word.
  if (kind === "damaged") samples = samples.map((byte, n) => (n % 61 === 0 ? ~byte : byte));
  return {
    type: length === "1" ? element : `${element}[${length}]`,
    count: Number(count),
    length: Number(length),
    samples,
  };
}

async function ourRate({ type, count, length, samples }: Input, chain: { at?: number }[]): Promise<number> {
  const source = defineBlock({
    type: "bench.source",
    summary: "Repeats the samples.",
    outputs: { out: type },
    plan: () => ({ rate: chain.at(-1).at ?? 1e6 }),
    create(_, { outputs: { out } }) {
      const table = allocate(out.type, samples.length / out.width);
      table.set(samples);
      return {
        process(_, { out: y }) {
          for (let done = 0; done < y.length; ) {
            const from = (out.index * out.width + done) % table.length;
            const piece = table.subarray(from, from + y.length - done);
            y.set(piece, done);
            done += piece.length;
          }
        },
      };
    },
  });
  const names = chain.map((_, i) => `stage${i}`);
  const ports = chain[0].type === "complex.from_polar" ? [".magnitude", ".phase"] : ["", ""];
  const graph = await loadGraph({
    plugins: [{ name: "bench", blocks: [source] }],
    blocks: {
      source: { type: "bench.source", count },
      ...Object.fromEntries(chain.map(({ at: _, ...block }, i) => [names[i], block])),
    },
    connect: [
      ...ports.slice(0, count).map((port, i) => `source[${i}] -> stage0${port}`),
      ...(names.length > 1 ? [names.join(" -> ")] : []),
    ],
  });
  const run = runGraph(graph);
  const marks: [samples: number, seconds: number][] = [];
  while (marks.length <= ROUNDS) {
    await new Promise((resolve) => setTimeout(resolve, 500 * WINDOW_S));
    const { user, system } = process.cpuUsage();
    marks.push([length * run.stats().find(({ path }) => path === "source[0]").samples, (user + system) / 1e6]);
  }
  await run.stop();
  return median(marks.slice(1).map(([count, seconds], i) => (count - marks[i][0]) / (seconds - marks[i][1])));
}

function theirRate({ type, count, length, samples }: Input, code: string): number {
  const kind = { c: "c", r: "f", b: "b" }[type[0]];
  const args = ["-c", SCRIPT, code, kind, length, count, ROUNDS, WINDOW_S / 2].map(String);
  const { status, stdout, stderr } = spawnSync(PYTHON, args, { input: samples, encoding: "utf8", maxBuffer: 2 ** 28 });
  if (status !== 0) throw new Error(`GNU Radio failed on ${code}:\n${stderr.slice(-1000)}`);
  return Number(stdout.trim().split("\n").at(-1));
}

export default async function bench(): Promise<void> {
  if (lacksGnuRadio()) return;
  profileVolk();
  const rows = [["block", "input", "GNU Radio's", "iqflow, MS/s", "GNU Radio", "ratio"]];
  for (const [name, blocks, code] of CASES) {
    const chain = [blocks].flat();
    const { type } = chain.at(-1);
    if (!new RegExp(process.env.IQFLOW_CASE ?? "").test(type)) continue;
    const input = await inputOf(name);
    const [ours, theirs] = [await ourRate(input, chain), theirRate(input, code)];
    const counterpart = code.replace(/^blocks\.stream_to\w+\(.*?\), /, "").split("(")[0];
    rows.push([type, name, counterpart, digits(ours / 1e6), digits(theirs / 1e6), (ours / theirs).toFixed(1)]);
  }
  print(rows);
}
