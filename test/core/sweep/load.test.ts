import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { loadGraph, loadSweep, sweepSchema } from "../../../core/index.ts";
import { GRAPH, project, sweepOf } from "./fixture.ts";

const load = (body: string, options = {}, files = {}) => loadSweep(join(project(body, files), "sweep.yaml"), options);
const paramsOf = async (body: string, options = {}) => (await load(body, options)).runs.map(({ params }) => params);

test("points are combined with the grid, the last axis and then the seeds varying fastest", async () => {
  const body = "points: [{ label: a }, { label: b }]\ngrid: { delay: [1 ms, 2 s], slope: [3, 4] }\nseeds: [7, 9]";
  const { runs } = await load(body);
  const expected = ["a", "b"].flatMap((label) =>
    [0.001, 2].flatMap((delay) => [3, 4].flatMap((slope) => [7, 9].map((seed) => ({ label, delay, slope, seed })))),
  );
  expect(runs.map(({ params, job }) => ({ ...params, seed: job.seed }))).toEqual(expected);
  expect(new Set(runs.map(({ id }) => id)).size).toBe(16);
});

test.each([
  ["slope: { from: 0.1, to: 0.5, step: 0.1 }", [0.1, 0.2, 0.3, 0.4, 0.5]],
  ["slope: { from: 0.3, to: -0.15, step: -0.1 }", [0.3, 0.2, 0.1, 0, -0.1]],
  ["slope: { from: 0, to: 1, points: 3 }", [0, 0.5, 1]],
  ["delay: { from: 1 ms, to: 1 s, points: 4, scale: log }", [0.001, 0.01, 0.1, 1]],
])("the range %s", async (axis, values) => {
  expect((await paramsOf(`grid: { ${axis} }`)).flatMap(Object.values)).toEqual(values);
});

test("set works from the point, the seed and the run, and the sweep's own variables stay with it", async () => {
  const body = "params: { k: 1, base: 10 }\ngrid: { k: [2, 3] }\nset: { slope: $(base * k), label: r$run-s$seed }";
  const { runs } = await load(body, { set: { base: "20" }, seeds: [5] });
  expect(runs.map(({ job }) => job.set)).toEqual([
    { slope: 40, label: "r0-s5" },
    { slope: 60, label: "r1-s5" },
  ]);
});

test("a point is the same run whether it comes from a range, a list or the command line", async () => {
  const idsOf = async (body: string, options = {}) => (await load(body, options)).runs.map(({ id }) => id);
  const listed = await idsOf("grid: { label: [5 deg, 15 deg], slope: [2] }");
  const range = "grid: { label: { from: 5 deg, to: 15 deg, step: 10 deg }, slope: [1] }";
  expect(await idsOf(range, { set: { slope: "2" } })).toEqual(listed);
});

test("a value given from outside fixes an axis", async () => {
  expect(await paramsOf("grid: { slope: [1, 2], label: [a] }", { set: { slope: 5 } })).toEqual([
    { slope: 5, label: "a" },
  ]);
});

test("a path is relative to the sweep file, or to the working directory if it is given from outside", async () => {
  const folder = project("", { "sub/sweep.yaml": "iqflow: 1\ngraph: ../graph.yaml\nset: { folder: 007 }" });
  const folderOf = async (options = {}) => {
    const [{ job }] = (await loadSweep(join(folder, "sub/sweep.yaml"), options)).runs;
    return (await loadGraph(job.graph, job)).blocks[0].params.folder;
  };
  expect(await folderOf()).toBe(join(folder, "sub/007"));
  expect(await folderOf({ set: { folder: "here" } })).toBe(join(process.cwd(), "here"));
});

test("a run's id follows what the graph says, not its comments or its folder", async () => {
  const idOf = async (graph: string) => (await load("", {}, { "graph.yaml": graph })).runs[0].id;
  const id = await idOf(GRAPH);
  expect(await idOf(`# A note\n${GRAPH}`)).toBe(id);
  expect(await idOf(GRAPH.replace("slope: 1", "slope: 2"))).not.toBe(id);
});

test.each([
  ["grid: { slop: [1, 2] }", /sweep.yaml:3:16 slop: no such parameter. Did you mean "slope"\?/],
  ["grid: { slope: [200, 300] }", /at most 100.*comes from .*sweep.yaml:3:17/],
  ["gird: {}", /sweep.yaml:3:1 gird: no such key. Did you mean "grid"\?/],
  ["grid: { slope: [] }", /3:16 grid.slope: has no values/],
  ["grid: { slope: [0,5, 1,5] }", /5 is listed twice/],
  ["grid: { slope: { from: 1, to: 2, step: 0 } }", /never leads/],
  ["grid: { slope: { from: 1, to: 2 } }", /give "step" or "points"/],
  ["grid: { slope: { from: 0, to: 2, points: 3, scale: log } }", /cannot reach or cross zero/],
  ["grid: { delay: { from: 1 s, to: 2 Hz, points: 3 } }", /is a frequency, but a time is needed/],
  ["grid: { slope: { from: 0, to: 1, step: 1e-12 } }", /at most 100000 runs/],
  ["grid: { slope: { from: 0, to: 1, points: 9999 } }\nseeds: 9999", /99980001 runs, more than the limit/],
  ["grid: { seed: [1, 2] }", /List seeds under "seeds"/],
  ["grid: { slope: [1] }\npoints: [{ slope: 2 }]", /slope: is in the grid too/],
  ["seeds: 0", /seeds: must be at least 1/],
  ["measures: { m: { probe: point, field: y, reduce: meen } }", /Did you mean "mean"\?/],
  ["measures: { m: { probe: point, reduce: mean } }", /m: the mean needs a "field"/],
  ["measures: { m: { probe: point, from: 2 s, to: 1 s } }", /m: "to" must be later than "from"/],
])("refuses %s", async (body, message) => {
  await expect(load(body)).rejects.toThrow(message);
});

test("refuses a missing graph, and a flowgraph given as the sweep", async () => {
  const folder = project("");
  await expect(loadSweep(join(folder, "graph.yaml"))).rejects.toThrow(/is a flowgraph/);
  writeFileSync(join(folder, "sweep.yaml"), "iqflow: 1\ngraph: gone.yaml");
  await expect(loadSweep(join(folder, "sweep.yaml"))).rejects.toThrow(/sweep.yaml:2:8 .*gone.yaml: no such file/);
});

test("refuses runs that would all write one file", async () => {
  const writer = `import { defineBlock, path } from "iqflow";
    export default defineBlock({ type: "test.writer", summary: "Writes.", params: { to: path("write") }, create: () => ({}) });`;
  const graph = "iqflow: 1\nplugins: [./w.js]\nparams: { to: out }\nblocks: { w: { type: test.writer, to: $to } }";
  const files = { "w.js": writer, "graph.yaml": graph };
  await expect(load("seeds: 2", {}, files)).rejects.toThrow(/several runs would write .*out\./);
  expect((await load("seeds: 2\nset: { to: out-$run }", {}, files)).runs).toHaveLength(2);
});

test("the editor's schema takes a sweep, and refuses a misspelt one", () => {
  const valid = (body: string) => new Ajv({ strict: false }).validate(sweepSchema(), parse(sweepOf(body)));
  const grid = "grid: { a: [1], b: { from: 1 s, to: 2 s, points: 3 } }\nseeds: 3\n";
  expect(valid(`${grid}measures: { m: { probe: p, field: y, from: 1 s } }`)).toBe(true);
  expect(valid(`${grid}measures: { m: { probe: p, feild: y } }`)).toBe(false);
});
