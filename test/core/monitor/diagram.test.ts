import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { drawGraph, loadGraph } from "../../../core/index.ts";
import { fold } from "../../../core/monitor/diagram/fold.ts";
import { layOut } from "../../../core/monitor/diagram/layout.ts";
import { outlineOf } from "../../../core/monitor/diagram/outline.ts";
import { iqflow, scratch } from "../../support/cli.ts";
import { SCOPE, TESTBED } from "./support.ts";

const testbed = async (relays) => outlineOf(await loadGraph(TESTBED, { set: { relays } }));

test("a folded graph is no larger with 64 relays than with 3, and any one of them opens", async () => {
  const [few, many] = [await testbed(3), await testbed(64)];
  for (const open of [() => undefined, (group) => (group === "relay" ? 1 : undefined)]) {
    const [small, large] = [few, many].map((outline) => fold(outline, open));
    expect([large.boxes.length, large.arrows.length]).toEqual([small.boxes.length, small.arrows.length]);
  }
  const diagram = fold(many, (group) => (group === "relay" ? 37 : 0));
  expect(diagram.frames.map(({ title }) => title)).toEqual(["transmitter", "relay[37]", "receiver"]);
  expect(diagram.boxes.map(({ title }) => title)).toContain("relay ×63 more");
  expect(diagram.boxes.flatMap(({ blocks }) => blocks).sort((a, b) => a - b)).toEqual([...many.blocks.keys()]);

  const { boxes } = layOut(diagram, {});
  const overlap = (a, b) =>
    2 * Math.abs(a.x - b.x) < a.width + b.width && 2 * Math.abs(a.y - b.y) < a.height + b.height;
  expect(boxes.filter((a) => boxes.some((b) => a !== b && overlap(a, b)))).toEqual([]);
});

test("Mermaid has the blocks, the rates, and names that stay text", async () => {
  const blocks = {
    '"<b>`': { type: "noise.source", rate: "2 MHz" },
    end: { type: "null.sink", count: 3 },
  };
  const graph = await loadGraph({ blocks, connect: ['"<b>` -> end'] });
  expect(await drawGraph(graph, { format: "mermaid", unfold: "none" })).toBe(
    `flowchart LR
  b0["#34;#60;b#62;#96;<br>noise.source"]
  b1[["end ×3<br>null.sink"]]
  b0 -->|"2 MS/s"| b1
`,
  );
  expect((await drawGraph(graph, { format: "mermaid", unfold: "all" })).match(/-->/g)).toHaveLength(3);
  expect(await drawGraph(graph)).not.toContain("<b>");
});

test("iqflow graph takes the format from the file's name, and never writes over the graph", async () => {
  const text = readFileSync(SCOPE, "utf8");
  const cwd = scratch({ "g.yaml": text });
  const draw = (...args) => iqflow(["graph", "g.yaml", ...args], { cwd });
  expect((await draw()).stdout).toMatch(/^<svg xmlns=.*filter\.lowpass.*<\/svg>\n$/s);
  await draw("-o", "g.mmd");
  expect(readFileSync(join(cwd, "g.mmd"), "utf8")).toMatch(/^flowchart LR/);
  expect(await draw("-o", "g.png")).toMatchObject({ status: 2, stderr: expect.stringContaining(".svg or .mmd") });
  expect((await draw("-o", "g.yaml", "--format", "svg")).status).toBe(2);
  expect(readFileSync(join(cwd, "g.yaml"), "utf8")).toBe(text);
});
