/** Reading, writing and ZeroMQ, each against the bare system calls or socket on the same bytes. */
import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { defineBlock, type GraphDescription, loadGraph, runGraph } from "../../core/index.ts";
import { gaussians } from "../support/signals.ts";

const SAMPLES = 2 ** 25;
const RATE = 1e6;
const BLOCK = 2 ** 18;
const FORMATS = { cf32_le: 8, ci16_le: 4, cu8: 2 };
const noise = gaussians(2 ** 16, 1, 0.1);

const feed = defineBlock({
  type: "bench.feed",
  summary: "Repeats some noise.",
  outputs: { out: "complex" },
  plan: () => ({ rate: RATE }),
  create: () => ({ process: (_, { out: y }) => y.set(noise.subarray(0, y.length)) }),
});

async function run(from: object, to: object): Promise<void> {
  const graph = { plugins: [{ name: "bench", blocks: [feed] }], blocks: { from, to }, connect: ["from -> to"] };
  await runGraph(await loadGraph(graph as GraphDescription), { duration: SAMPLES / RATE }).done;
}

/** Millions of samples for each second of CPU time, the best of three. */
async function speedOf(action: () => unknown, prepare?: () => void): Promise<number> {
  let best = 0;
  for (let i = 0; i < 3; i++) {
    prepare?.();
    const before = process.cpuUsage();
    await action();
    const { user, system } = process.cpuUsage(before);
    best = Math.max(best, SAMPLES / (user + system));
  }
  return best;
}

function bare(path: string, mode: "r" | "w", bytes: number): void {
  const [file, block] = [openSync(path, mode), Buffer.alloc(BLOCK, 1)];
  for (let done = 0; done < bytes; done += BLOCK) {
    if (mode === "w") writeFileSync(file, block);
    else readSync(file, block);
  }
  closeSync(file);
}

async function bareSocket(address: string): Promise<void> {
  const { Pull, Push } = await import("zeromq");
  const [push, pull, message] = [new Push({ sendHighWaterMark: 256 }), new Pull(), Buffer.alloc(8 * 4096)];
  await push.bind(address);
  pull.connect(address);
  const repeat = async (step: () => Promise<unknown>): Promise<void> => {
    for (let done = 0; done < SAMPLES; done += 4096) await step();
  };
  await Promise.all([repeat(() => push.send(message)), repeat(() => pull.receive())]);
  push.close();
  pull.close();
}

export default async function bench(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "iqflow-bench-"));
  const row = (name: string, ours: number, floor: number): void =>
    console.log(`| ${name} | ${ours.toFixed(0)} | ${(ours / floor).toFixed(2)} |`);
  console.log("| complex samples | MS/s of CPU time | against bare I/O |\n| --- | --- | --- |");
  try {
    const cases = [...Object.keys(FORMATS).map((format) => [format, "raw"]), ["ci16_le", "sigmf-data"]];
    for (const [format, extension] of cases) {
      const [path, plain] = [join(folder, `${format}.${extension}`), join(folder, "plain")];
      const bytes = SAMPLES * FORMATS[format as keyof typeof FORMATS];
      const name = extension === "raw" ? format : `${format} SigMF, with SHA-512`;
      const clear = (): void => {
        for (const file of [path, plain]) rmSync(file, { force: true });
      };
      const floor = await speedOf(() => bare(plain, "w", bytes), clear);
      const sink = { type: "file.sink", path, format, overwrite: true };
      row(`write ${name}`, await speedOf(() => run({ type: "bench.feed" }, sink), clear), floor);
      const source = { type: "file.source", path, format, rate: RATE };
      const reading = await speedOf(() => run(source, { type: "null.sink" }));
      row(`read ${name}`, reading, await speedOf(() => bare(path, "r", bytes)));
      clear();
    }
    let sockets = 0;
    const fresh = (): string => `ipc://${join(folder, `socket${sockets++}`)}`;
    const both = (address: string): Promise<unknown> =>
      Promise.all([
        run({ type: "bench.feed" }, { type: "zmq.sink", address, socket: "push", tags: true }),
        run({ type: "zmq.source", address, socket: "pull", tags: true, rate: RATE }, { type: "null.sink" }),
      ]);
    row(
      "ZeroMQ push and pull, both ends",
      await speedOf(() => both(fresh())),
      await speedOf(() => bareSocket(fresh())),
    );
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
