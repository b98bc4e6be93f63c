/** Plugins in a folder outside the checkout, with no node_modules but what each test puts there. */
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadGraph, loadRegistry } from "../../../core/index.ts";
import { iqflow, scratch } from "../../support/cli.ts";

const IMPORT = 'import { defineBlock, definePlugin, number } from "iqflow";\n';
const block = (type = "lab.a", more = "") =>
  `defineBlock({ type: "${type}", summary: "A.", create: () => ({}), ${more} })`;
const one = (type?: string, more?: string) => `${IMPORT}export default ${block(type, more)};`;
const manifest = (fields: object) => JSON.stringify({ name: "lab", ...fields });

async function typesFrom(plugins: string[], files: Record<string, string>) {
  const { blocks } = await loadRegistry(plugins, scratch(files));
  return [...blocks.keys()].filter((type) => type.startsWith("lab."));
}

test.each([
  ["./a.ts", { "a.ts": `${one()}\nenum Unused { A }` }],
  ["a.js", { "a.js": one() }],
  ["./a.mjs", { "a.mjs": one() }],
  ["./a.js", { "a.js": one(), "package.json": manifest({ type: "module" }) }],
  ["./a.cjs", { "a.cjs": `const { defineBlock } = require("iqflow");\nmodule.exports = ${block()};` }],
  ["./my blöcks/a.ts", { "my blöcks/a.ts": 'export { default } from "./b.js";', "my blöcks/b.ts": one() }],
  ["./list.ts", { "list.ts": `${IMPORT}export default [${block()}];` }],
  ["./named.ts", { "named.ts": `${IMPORT}export const a = ${block()};\nexport const other = 1;` }],
  ["./whole.ts", { "whole.ts": `${IMPORT}export default definePlugin({ name: "lab", blocks: [${block()}] });` }],
  ["./windows.ts", { "windows.ts": `\uFEFF${one().replaceAll("\n", "\r\n")}` }],
  ["lab", { "node_modules/lab/package.json": manifest({ exports: "./a.ts" }), "node_modules/lab/a.ts": one() }],
  [
    "@some/lab",
    {
      "node_modules/@some/lab/package.json": manifest({ type: "module", exports: { import: "./a.js" } }),
      "node_modules/@some/lab/a.js": one(),
    },
  ],
])("loads %s", async (name, files) => {
  expect(await typesFrom([name], files)).toEqual(["lab.a"]);
});

test("a file named twice, or through a link, is one plugin", async () => {
  const folder = scratch({ "a.ts": one() });
  symlinkSync("a.ts", join(folder, "b.ts"));
  const { plugins } = await loadRegistry(["a.ts", "./a.ts", "./b.ts"], folder);
  expect(plugins.filter(({ name }) => name.endsWith(".ts"))).toHaveLength(1);
});

test.each([
  [`${IMPORT}const x = ;`, /a\.ts:2:11 Unexpected token\.$/],
  [`${IMPORT}\nthrow new Error("not today");`, /a\.ts:3 not today$/],
  [`${IMPORT}export default defineBlok(number());`, /a\.ts:2 defineBlok is not defined$/],
  ['import "./gone.ts";', /it imports ".\/gone.ts", which was not found\.$/],
  ['import "@no/such/part";', /Run "npm install @no\/such"\.$/],
  ["export const x = 1;", /it exports no block/],
  ["", /it exports no block/],
  ['export default { name: "lab", blocks: [1] };', /"blocks" must be a list of blocks/],
  [one("math.gain"), /"math.gain" is already taken by plugin "math"/],
  [`${IMPORT}export default [${block()}, ${block()}];`, /"lab.a" is defined twice/],
  [one("my block"), /needs a "type" such as "family.name"/],
  [one("lab.a", 'input: { in: "real" }'), /has no "input". Did you mean "inputs"\?/],
  [one("lab.a", "process() {}"), /Return it from "create"/],
  [one("lab.a", 'inputs: { in: "float" }'), /inputs.in: no stream type "float"/],
  [one("lab.a", "params: { gain: 2 }"), /params.gain must come from a builder/],
  [one("lab.a", "params: { count: number() }"), /cannot be called "count"/],
  ['export default { type: "lab.a", summary: "A." };', /needs a "create" function/],
])("explains fault %#, at the place that names the plugin", async (source, message) => {
  const graph = "iqflow: 1\nplugins: [./a.ts]\nblocks: { a: { type: lab.a } }";
  const error = await loadGraph(join(scratch({ "a.ts": source, "g.yaml": graph }), "g.yaml")).catch((e) => e);
  expect(error.message).toMatch(/^\S*g\.yaml:2:11 plugin \.\/a\.ts: [^\n]*$/);
  expect(error.message).toMatch(message);
});

test("names the other plugin in a clash, and says what is missing", async () => {
  const files = { "a.ts": one(), "b.ts": one(), "g.yaml": "" };
  await expect(typesFrom(["a.ts", "b.ts"], files)).rejects.toThrow(/plugin b.ts: .* taken by plugin "a.ts"/);
  await expect(typesFrom(["./c.ts"], files)).rejects.toThrow("plugin ./c.ts: no such file.");
  await expect(typesFrom(["./g.yaml"], files)).rejects.toThrow("is not a TypeScript or JavaScript file");
  await expect(typesFrom(["iqflow-lab"], files)).rejects.toThrow('Run "npm install iqflow-lab"');
});

test("a plugin adds a command, and its iqflow is the running copy", async () => {
  const source = `import { definePlugin, loadRegistry } from "iqflow";
    const plugin = definePlugin({ name: "lab", commands(program) {
      program.command("same").action(async () => console.log((await loadRegistry(["a.ts"])).plugins.includes(plugin)));
    } });
    export default plugin;`;
  const outcome = await iqflow(["same", "--plugin", "a.ts"], { cwd: scratch({ "a.ts": source }) });
  expect(outcome).toEqual({ status: 0, stdout: "true\n", stderr: "" });
});
