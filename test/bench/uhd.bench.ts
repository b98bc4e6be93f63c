/** Throughput and latency through libuhd, on virtual radios whose clock runs in real time. */
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { table } from "../../core/cli/table.ts";
import { defineBlock, loadGraph, packageFile, runGraph } from "../../core/index.ts";
import { installVirtualRadio, VirtualAir } from "../virtual-radio/radios.ts";
import { testbedArgs } from "../virtual-radio/testbed.ts";

const [RATE, SECONDS] = [25e6, 30];
const [BURSTS, CYCLE, DELAY] = [3000, 0.03, 0.01];

/** Runs to the end, and adds the share of one core that the process took. */
async function measure(source, options, duration: number) {
  const run = runGraph(await loadGraph(source, options), { duration });
  const before = process.cpuUsage();
  run.warnings.subscribe((text) => console.error(`warning: ${text}`));
  const summary = await run.done;
  const { user, system } = process.cpuUsage(before);
  return { ...summary, cpu: `${((user + system) / 1e4 / summary.wallTime).toFixed(0)}% of a core` };
}

async function throughput(folder: string): Promise<string[][]> {
  let [seen, wrong] = [0, 0];
  const check = defineBlock({
    type: "bench.check",
    summary: "Counts the samples that are not their own index.",
    inputs: { in: "complex" },
    create: () => ({
      process({ in: x }) {
        let [next, misses] = [seen % 2 ** 24, 0];
        for (let i = 0; i < x.length; i += 2, next = (next + 1) & 0xffffff) if (x[i] !== next) misses++;
        seen += x.length / 2;
        wrong += misses;
      },
    }),
  });
  const radios = join(folder, "radios.yaml");
  const args = new VirtualAir(folder).args("a", { clock: "real", counts: true });
  writeFileSync(radios, JSON.stringify({ iqflow: 1, radios: { a: { backend: "usrp", args, realtime: true } } }));
  const blocks = {
    listen: { type: "uhd.source", radio: "a", frequency: 908e6, rate: RATE },
    check: { type: check.type },
  };
  const options = { radios, plugins: [{ name: "bench", blocks: [check] }] };
  const { figures, cpu } = await measure({ blocks, connect: ["listen -> check"] }, options, SECONDS);
  return [
    [`received at ${RATE / 1e6} MS/s for ${SECONDS} s`, `${seen} samples`],
    ["  lost or wrong", `${wrong}, in ${figures.overflows ?? 0} overflows`],
    ["  load", cpu],
  ];
}

/** The whole testbed with one relay. A pilot that was not forwarded counts as infinitely late. */
async function latency(folder: string): Promise<string[][]> {
  const air = new VirtualAir(folder);
  const set = { relays: 1, realtime: true, cycle: CYCLE, delay: DELAY, ...testbedArgs(air, 15, { clock: "real" }) };
  const options = { radios: packageFile("flowgraphs", "radios", "n200-wbx.yaml"), set };
  const { figures, cpu } = await measure(packageFile("flowgraphs", "testbed.yaml"), options, (BURSTS + 3) * CYCLE);
  const submitted = new Map(air.log("burst", "relay0").map(({ onset, submitted }) => [onset, submitted]));
  // The relay listens before it joins.
  const pilots = air.log("burst", "transmitter").slice(2, 2 + BURSTS);
  const times = pilots.map(({ onset }) => ((submitted.get(onset + DELAY * 1e9) ?? Infinity) - onset) / 1e6);
  times.sort((a, b) => a - b);
  const at = (share: number): string => `${times[Math.ceil(share * times.length) - 1].toFixed(2)} ms`;
  return [
    ["from a pilot's first sample to its submission", `${times.length} bursts, Td = ${DELAY * 1000} ms`],
    ["  median", at(0.5)],
    ["  99th percentile", at(0.99)],
    ["  99.9th percentile", at(0.999)],
    ["  worst", at(1)],
    ["  not forwarded", `${times.filter((time) => time === Infinity).length}`],
    ["  late bursts, underflows of all nodes", `${figures.late_bursts ?? 0}, ${figures.underflows ?? 0}`],
    [
      "  times a sleeping radio woke over 1 ms late",
      `${air.log("overslept", "relay0").length}, which is the machine's doing`,
    ],
    ["  load of three nodes and their radios", cpu],
  ];
}

export default async function (): Promise<void> {
  if (!(await installVirtualRadio()))
    return console.log("Skipped: it needs libuhd-dev, uhd-soapysdr and libsoapysdr-dev.");
  for (const bench of [throughput, latency]) {
    const folder = mkdtempSync(join(tmpdir(), "iqflow-"));
    process.stdout.write(table(await bench(folder).finally(() => rmSync(folder, { recursive: true }))));
  }
}
