import { join } from "node:path";
import { expect, test } from "vitest";
import { defineBlock, loadGraph } from "../../../core/index.ts";
import { iqflow, scratch } from "../../support/cli.ts";

const source = { type: "signal.source", rate: 1e3 };
const typesIn = ({ blocks }) => blocks.map(({ path, definition }) => `${path} ${definition.summary.split(" ")[0]}`);
const own = (type) =>
  defineBlock({
    type,
    summary: "Mine.",
    inputs: { in: "real" },
    outputs: { out: "real" },
    create: () => ({ process() {} }),
  });

test("a plugin's block takes the place of a newer built-in, but not inside the built-in subgraphs", async () => {
  const plugins = [{ name: "lab", blocks: [own("math.function"), own("signal.vco")] }];
  const blocks = { source, a: { type: "math.function" }, b: { type: "signal.vco" }, c: { type: "math.rms" } };
  const graph = await loadGraph({ plugins, blocks, connect: ["source -> a -> b -> c"] });
  expect(typesIn(graph)).toEqual(expect.arrayContaining(["a Mine.", "b Mine.", "c/root Applies"]));
});

test("a plugin offers a subgraph as a type, which is listed from its comments", async () => {
  const folder = scratch({
    "lab.ts": 'export default { name: "lab", subgraphs: { "lab.half": new URL("./half.yaml", import.meta.url) } };',
    "half.yaml":
      "iqflow: 1\ndescription: Halves\nparams:\n  gain: 0.5 # The factor.\ninputs: { in: a }\nblocks: { a: { type: math.gain, gain: $gain } }",
  });
  const plugins = [join(folder, "lab.ts")];
  const graph = await loadGraph({
    plugins,
    blocks: { source, half: { type: "lab.half", gain: 0.25 } },
    connect: ["source -> half"],
  });
  expect(graph.blocks.find(({ path }) => path === "half/a").params.gain).toBe(0.25);
  expect((await iqflow(["blocks", "lab.half", "--plugin", plugins[0]])).stdout).toMatch(
    /^lab.half: Halves\..*gain +0.5 +The factor\./s,
  );
});

test("the list of blocks is searched by words in either spelling, and shown by family", async () => {
  expect((await iqflow(["blocks", "equalizer", "CMA"])).stdout).toMatch(
    /^symbol\n {2}symbol.equaliser +Undoes[^\n]*\n$/,
  );
});
