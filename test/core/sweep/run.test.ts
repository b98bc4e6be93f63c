import { appendFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runJobs } from "../../../core/index.ts";
import { iqflow, readEvents, start } from "../../support/cli.ts";
import { GRAPH, project, read, started, sweepOf, until } from "./fixture.ts";

const SWEEP = ["sweep", "sweep.yaml", "--workers", "1"];
const MEASURES = "measures: { late: { probe: point, field: y, from: 5 ms } }";

test("jobs give summaries, measures and events in their own order, and a broken one costs only itself", async () => {
  const directory = project("");
  const job = (set: object, more = {}) => ({ graph: "graph.yaml", directory, set, ...more });
  const results = await runJobs(
    [
      job({ slope: 2 }, { events: ["point"], measures: { top: { probe: "point", field: "y", reduce: "max" } } }),
      job({ slope: 200 }),
      job({ label: "throws" }),
      job({ label: "crashes" }),
      job({ label: "spins" }, { timeout: 0.5 }),
      job({}, { plugins: [{ name: "code", bind() {} }] }),
      job({ label: "last" }, { seed: 4 }),
    ],
    { workers: 2 },
  );
  expect(results[0].events.map(({ y }) => y)).toEqual([0, 2, 4, 6, 8, 10, 12, 14, 16, 18]);
  expect(results[0].measures).toEqual({ top: 18 });
  expect(results.slice(1, 6).map(({ error }) => error)).toEqual(
    [/at most 100/, /line: no good/, /ended with SIGKILL/, /timeout of 0.5 s/, /plain data/].map((text) =>
      expect.stringMatching(text),
    ),
  );
  expect(results[6]).toMatchObject({ events: [], summary: { seed: 4, figures: { label: "last" } } });
});

test("a failed point is recorded, the rest go on, and --retry repeats only it", async () => {
  const cwd = project(`grid: { label: [throws, "=A1"], slope: [2] }\n${MEASURES}`);
  const { status, stdout, stderr } = await iqflow(SWEEP, { cwd });
  expect(status).toBe(1);
  expect(stderr).toContain("run 0 (label=throws slope=2 seed=1) failed: line: no good");
  expect(stdout).toMatch(/=A1 +2 +14 +1\n/);
  expect(read(cwd, "sweep.csv").split("\r\n")).toEqual([
    "run,seed,status,label,slope,late,figures.label,draw,error",
    expect.stringMatching(/^0,1,failed,throws,2,,.*,line: no good$/),
    expect.stringMatching(/^1,1,finished,'=A1,2,14,'=A1,0\.\d+,$/),
    "",
  ]);
  await iqflow([...SWEEP, "--retry"], { cwd });
  expect(started(cwd)).toHaveLength(3);
});

test("a killed sweep resumes without repeating or losing a run, and so does one that has grown", async () => {
  const body = (slopes: string) => `grid: { slope: [${slopes}] }\nseeds: 2\n${MEASURES}`;
  const cwd = project(body("1, 2"), { "hold-2": "" });
  const { child, outcome } = start(SWEEP, { cwd });
  await until(() => started(cwd).includes("2/1"));
  child.kill("SIGKILL");
  await outcome;
  appendFileSync(join(cwd, "sweep.jsonl"), '{"iqflow":1,"run":2,"id":"ab');
  rmSync(join(cwd, "hold-2"));
  writeFileSync(join(cwd, "sweep.yaml"), sweepOf(body("3, 1, 2")));

  expect(await iqflow(SWEEP, { cwd })).toMatchObject({ status: 0, stderr: expect.stringContaining("2 of 6 runs") });
  expect(started(cwd)).toEqual(["1/1", "1/2", "2/1", "3/1", "3/2", "2/1", "2/2"]);
  expect(readEvents(join(cwd, "sweep.jsonl")).map(({ measures }) => measures.late)).toEqual([21, 21, 7, 7, 14, 14]);
  await iqflow(["sweep", "sweep.yaml", "--workers", "2", "--output", "out/whole"], { cwd });
  for (const kind of ["csv", "jsonl"]) expect(read(cwd, `sweep.${kind}`)).toBe(read(cwd, `out/whole.${kind}`));
});

test("Ctrl-C leaves the finished runs in both files, and results that do not belong are never overwritten", async () => {
  const cwd = project("grid: { slope: [1, 2] }", { "hold-2": "", "mine.csv": "precious" });
  const { child, outcome } = start(SWEEP, { cwd });
  await until(() => started(cwd).includes("2/1"));
  child.kill("SIGINT");
  expect(await outcome).toMatchObject({ status: 1, stderr: expect.stringContaining("Stopped after 1 of 2 runs") });
  const csv = read(cwd, "sweep.csv");
  expect(csv.trim().split("\n")).toHaveLength(2);

  expect((await iqflow([...SWEEP, "--output", "mine.csv"], { cwd })).status).toBe(2);
  writeFileSync(join(cwd, "graph.yaml"), GRAPH.replace("plain", "edited"));
  expect(await iqflow(SWEEP, { cwd })).toMatchObject({ status: 2, stderr: expect.stringContaining("--fresh") });
  expect([read(cwd, "mine.csv"), read(cwd, "sweep.csv")]).toEqual(["precious", csv]);
});

test("a recording that exists stops the sweep before it begins, but not once its run is done", async () => {
  const graph = `iqflow: 1
params: { to: out.cf32 }
blocks: { noise: { type: noise.source, rate: 1 kHz }, file: { type: file.sink, path: $to } }
connect: [noise -> file]`;
  const cwd = project("seeds: 2\nduration: 1 s\nset: { to: out-$run.cf32 }", {
    "graph.yaml": graph,
    "out-1.cf32": "old",
  });
  expect(await iqflow(SWEEP, { cwd })).toMatchObject({ status: 2, stderr: expect.stringContaining("--overwrite") });
  expect([read(cwd, "out-0.cf32"), read(cwd, "out-1.cf32")]).toEqual(["", "old"]);
  expect((await iqflow([...SWEEP, "--overwrite"], { cwd })).status).toBe(0);
  expect((await iqflow([...SWEEP, "--seeds", "3"], { cwd })).status).toBe(0);
  for (const run of [0, 1, 2]) expect(statSync(join(cwd, `out-${run}.cf32`)).size).toBe(8000);
});
