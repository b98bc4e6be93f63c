/** Monitors for tests: always our own, on loopback, on a free port. */
import { request } from "node:http";
import { onTestFinished } from "vitest";
import { loadGraph, openMonitor, packageFile, runGraph } from "../../../core/index.ts";
import { start } from "../../support/cli.ts";

export const TESTBED = packageFile("flowgraphs", "testbed.yaml");
export const SCOPE = packageFile("flowgraphs", "scope.yaml");
export const POLL = { warnings: 0, loads: 0, probes: [], messages: [], sweeps: [], values: [] };

/** `iqflow run --monitor`, stopped when the test ends. */
export async function monitored(args: string[], options = {}) {
  const { child, outcome } = start(["run", ...args, "--monitor", "--monitor-port", "0"], options);
  onTestFinished(async () => {
    child.kill("SIGKILL");
    await outcome;
  });
  const url = await new Promise<string>((resolve, reject) => {
    child.stderr.on("data", (text) => /Monitor: (\S+)/.test(text) && resolve(/Monitor: (\S+)/.exec(text)[1]));
    outcome.then(({ stderr }) => reject(new Error(stderr)));
  });
  return { url, child, outcome };
}

/** The same in this process, through the library. */
export async function served(source, { blocks = [], plugins = [], token, ...options } = {}) {
  const graph = await loadGraph(source, { plugins: [{ name: "test", blocks }, ...plugins] });
  const monitor = await openMonitor({ token });
  const run = runGraph(graph, options);
  monitor.watch(run, options);
  onTestFinished(async () => {
    await run.stop().catch(() => {});
    await monitor.close();
  });
  return { url: monitor.url, run, monitor };
}

/** Unlike fetch, this sends the headers it is given. */
export function call(url: string, kind: string, body = {}, headers = {}): Promise<{ status: number; text: string }> {
  const target = new URL(url);
  target.pathname = kind ? `/api/${kind}` : "/";
  const options = { method: kind ? "POST" : "GET", headers: { "Content-Type": "application/json", ...headers } };
  return new Promise((resolve, reject) => {
    const sent = request(target, options, async (response) => {
      resolve({ status: response.statusCode, text: (await response.setEncoding("utf8").toArray()).join("") });
    });
    sent.on("error", reject).end(kind ? (typeof body === "string" ? body : JSON.stringify(body)) : undefined);
  });
}

export const poll = async (url: string, wishes = {}) =>
  JSON.parse((await call(url, "poll", { ...POLL, ...wishes })).text);
