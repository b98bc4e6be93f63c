import { existsSync, linkSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkOutputs, loadGraph, runGraph } from "../../../core/index.ts";
import { iqflow, scratch } from "../../support/cli.ts";
import { copyGraph } from "./support.ts";

const META = JSON.stringify({ global: { "core:datatype": "cu8", "core:sample_rate": 1, "core:dataset": "in.cu8" } });
const FROM = { path: "in.cu8", rate: 1 };

function folderOfRecordings(): string {
  const folder = scratch({ "in.cu8": "abcd", "in.sigmf-meta": META, "old.cu8": "precious", "empty.cu8": "" });
  symlinkSync("in.cu8", join(folder, "soft.cu8"));
  linkSync(join(folder, "in.cu8"), join(folder, "hard.cu8"));
  symlinkSync(".", join(folder, "here"));
  symlinkSync("new.cu8", join(folder, "dangling.cu8"));
  return folder;
}

function toSinks(directory: string, paths: string[], options = {}) {
  const sinks = paths.map((path, i) => [`to${i}`, { type: "file.sink", path }]);
  const blocks = { from: { type: "file.source", ...FROM }, ...Object.fromEntries(sinks) };
  return loadGraph({ blocks, connect: sinks.map(([name]) => `from -> ${name}`) }, { directory, ...options });
}

test.each([
  ...["in.cu8", "soft.cu8", "hard.cu8", "here/in.cu8", "copy.yaml"].map((to) => ["in.cu8", to]),
  ...["in.cu8", "in.sigmf-data", "in.sigmf"].map((to) => ["in.sigmf-meta", to]),
])("a graph that reads %s may not write %s, even when told to", async (from, to) => {
  const graph = copyGraph(folderOfRecordings(), { ...FROM, path: from }, { path: to, overwrite: true });
  await expect(loadGraph(graph, { overwrite: true })).rejects.toThrow(/copy.yaml:1:\d+ to.path: .* is an input of/);
});

test.each([
  ["new.cu8", "here/new.cu8"],
  ["new.cu8", "dangling.cu8"],
  ["new.sigmf-meta", "new.sigmf-data"],
  ["-", "-"],
])("two sinks may not write %s and %s", async (...paths) => {
  await expect(toSinks(folderOfRecordings(), paths)).rejects.toThrow(/to1.path: .* is already written by to0/);
});

test("devices and empty files need no permission", async () => {
  const folder = folderOfRecordings();
  await runGraph(await toSinks(folder, ["/dev/null", "/dev/null", "empty.cu8"])).done;
  expect(readFileSync(join(folder, "empty.cu8"), "utf8")).toBe("abcd");
});

test("a run that is refused has touched no file", async () => {
  const folder = folderOfRecordings();
  await expect(runGraph(await toSinks(folder, ["new.cu8", "old.cu8"])).done).rejects.toThrow(/old.cu8 exists/);
  const astray = await toSinks(folder, ["old.cu8", "no/folder.cu8"], { overwrite: true });
  await expect(runGraph(astray).done).rejects.toThrow(/the folder .*no does not exist/);
  const unfed = await loadGraph(copyGraph(folder, { ...FROM, path: "gone.cu8" }, { path: "old.cu8", overwrite: true }));
  await expect(runGraph(unfed).done).rejects.toThrow(/gone.cu8: no such file/);
  expect([existsSync(join(folder, "new.cu8")), readFileSync(join(folder, "old.cu8"), "utf8")]).toEqual([
    false,
    "precious",
  ]);
});

test("the files beside a run may be rewritten, but may not be the graph's or each other's", async () => {
  const folder = folderOfRecordings();
  const graph = await toSinks(folder, ["new.cu8"]);
  const check = (a, b?) => () => checkOutputs(graph, { "--a": join(folder, a), "--b": b && join(folder, b) });
  expect(check("old.cu8")).not.toThrow();
  expect(check("hard.cu8")).toThrow(/--a: .* is an input of from/);
  expect(check("new.cu8")).toThrow(/already written by to0/);
  expect(check("log", "here/log")).toThrow(/--b: .* already written by --a/);
});

test("the command checks a graph whose output exists, and runs it only with --overwrite", async () => {
  const folder = folderOfRecordings();
  const graph = copyGraph(folder, FROM, { path: "old.cu8" });
  const statusOf = async (...args) => [(await iqflow(args)).status, readFileSync(join(folder, "old.cu8"), "utf8")];
  expect(await statusOf("check", graph)).toEqual([0, "precious"]);
  expect(await statusOf("run", graph)).toEqual([1, "precious"]);
  expect(await statusOf("run", graph, "--overwrite", "--events", graph)).toEqual([2, "precious"]);
  expect(await statusOf("run", graph, "--overwrite")).toEqual([0, "abcd"]);
});
