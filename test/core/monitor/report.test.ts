import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packageFile, packageVersion, renderReport } from "../../../core/index.ts";
import { iqflow, readEvents, scratch } from "../../support/cli.ts";
import { call, monitored, poll, SCOPE, TESTBED } from "./support.ts";

const plotsOf = (html) => [...html.matchAll(/class="plot-data">(.*?)<\/script>/g)].map(([, json]) => JSON.parse(json));
const textOf = (html) => html.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));

test("a report plots the run's events, and its command repeats the run", async () => {
  const cwd = scratch();
  const args = ["--set", "relays=2", "--set", "perturbation=15 deg", "--seed", "7", "--duration", "1s"];
  await iqflow(["run", TESTBED, ...args, "--events", "first.jsonl", "--report", "run.html"], { cwd });
  const html = readFileSync(join(cwd, "run.html"), "utf8");
  const events = readEvents(join(cwd, "first.jsonl"));
  const [rss, cycle, rays] = plotsOf(html);
  expect(rss.series[0].y).toEqual(events.map((event) => event.rss));
  expect(rays.series.map(({ x, y }) => [...x, ...y])).toEqual(Object.values(events.at(-1).phasors));
  const relayed = cycle.series[0].y.filter((_, i) => Math.abs(cycle.series[0].x[i] - 0.0145) < 0.001);
  expect(Math.min(...events.slice(-3).map((event) => Math.abs(event.rss / relayed[0] - 1)))).toBeLessThan(0.03);
  expect(html).toContain(`iqflow ${packageVersion()}, seed 7`);
  expect(textOf(html)).toContain(readFileSync(packageFile("flowgraphs", "relay.yaml"), "utf8"));

  const command = textOf(/<pre>iqflow (.*?)<\/pre>/.exec(html)[1]);
  spawnSync(
    "sh",
    ["-c", `"$0" "$1" ${command} --events again.jsonl`, process.execPath, packageFile("dist", "cli.js")],
    { cwd },
  );
  expect(readEvents(join(cwd, "again.jsonl"))).toEqual(events);
});

test("the report of one node has no other node's panels, and its command names the plugins", async () => {
  const cwd = scratch({ "mine.mjs": 'export default { name: "mine", blocks: [] };' });
  const args = ["--only", "relay0", "--plugin", "./mine.mjs"];
  await iqflow(["run", TESTBED, ...args, "--duration", "0.1s", "--report", "run.html"], { cwd });
  const html = readFileSync(join(cwd, "run.html"), "utf8");
  expect(html).toContain("Stream relay[0]/amplify.out");
  expect(plotsOf(html).map(({ title }) => title)).not.toContain("RSS against the ideal");
  expect(html).toContain(args.join(" "));
});

test("a graph without panels gets the instruments, however short its stream", async () => {
  const cwd = scratch({
    "g.yaml": `iqflow: 1
blocks:
  tone: { type: signal.source, rate: 64 kHz, frequency: -8 kHz, amplitude: -20 dB }
  end: { type: null.sink }
connect: [tone -> end]`,
  });
  for (const duration of ["5ms", "10s"]) {
    await iqflow(["run", "g.yaml", "--duration", duration, "--report", "run.html"], { cwd });
    const plots = plotsOf(readFileSync(join(cwd, "run.html"), "utf8"));
    expect(plots.map(({ title }) => title)).toEqual(["Time", "Spectrum", "Waterfall", "Constellation"]);
    expect(plots[1].caption).toBe("Peak -20 dB at -8 kHz");
  }
});

test("a stopped run's report lists what the page changed", async () => {
  const cwd = scratch();
  const { url, child, outcome } = await monitored([SCOPE, "--report", "run.html"], { cwd });
  await expect.poll(async () => (await poll(url)).time, { timeout: 60_000 }).toBeGreaterThan(0);
  await call(url, "set", { name: "tone.frequency", value: "77 kHz" });
  child.kill("SIGINT");
  expect((await outcome).status).toBe(0);
  expect(readFileSync(join(cwd, "run.html"), "utf8")).toMatch(
    /The run stopped.*--duration [\d.]+s.*tone\.frequency.*77 kHz/s,
  );
});

test("a report that could not be written, or would replace the graph, is refused before the run", async () => {
  const cwd = scratch({ "g.yaml": readFileSync(SCOPE) });
  for (const path of ["missing/run.html", ".", "g.yaml"]) {
    const outcome = await iqflow(["run", "g.yaml", "--report", path], { cwd });
    expect(outcome).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(/^--report: /) });
  }
});

test("a series whose lists differ in length is refused", async () => {
  const plot = { title: "T", x: { label: "" }, y: { label: "" }, series: [{ label: "s", x: [1, 2], y: [1] }] };
  await expect(renderReport({ title: "", sections: [{ title: "", items: [{ plot }] }] })).rejects.toThrow(
    "differ in length",
  );
});
