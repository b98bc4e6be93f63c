/** A small graph whose results have a closed form, and whose runs can be watched, held up and broken. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { vi } from "vitest";
import { scratch } from "../../support/cli.ts";

const PLUGIN = `
import { appendFileSync, existsSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { defineBlock, message, number, path, string } from "iqflow";

export default defineBlock({
  type: "test.line",
  summary: "Sends slope × n at n milliseconds, for n from 0 to 9.",
  params: { slope: number({ maximum: 100 }), label: string(), folder: path("read") },
  outputs: { out: message({ y: number() }) },
  create: ({ slope, label, folder }, { outputs: { out }, seed, random }) => ({
    async start() {
      appendFileSync(folder + "/started", slope + "/" + seed + "\\n");
      if (label === "throws") throw new Error("no good");
      if (label === "crashes") process.kill(process.pid, "SIGKILL");
      while (label === "spins");
      while (existsSync(folder + "/hold-" + slope)) await sleep(20);
    },
    tick(time) {
      out.emit({ y: (slope * time) / 1e6 }, time);
      return time < 9e6 ? time + 1e6 : Infinity;
    },
    summary: () => ({ label, draw: random.uniform() }),
  }),
});
`;

export const GRAPH = `iqflow: 1
plugins: [./line.js]
params: { slope: 1, label: plain, folder: ., delay: 1 ms }
blocks:
  line: { type: test.line, slope: $slope, label: $label, folder: $folder }
  report: { type: probe, name: point }
connect: [line -> report]
`;

/** A folder with the graph, and with `body` as the rest of sweep.yaml. */
export function project(body: string, files = {}): string {
  return scratch({ "line.js": PLUGIN, "graph.yaml": GRAPH, "sweep.yaml": sweepOf(body), ...files });
}

export const sweepOf = (body: string): string => `iqflow: 1\ngraph: graph.yaml\n${body}\n`;

export const read = (folder: string, name: string): string =>
  existsSync(join(folder, name)) ? readFileSync(join(folder, name), "utf8") : "";

/** `slope/seed` of every run that has begun. */
export const started = (folder: string): string[] => read(folder, "started").split("\n").filter(Boolean);

export const until = (condition: () => unknown) => vi.waitUntil(condition, { timeout: 100_000, interval: 30 });
