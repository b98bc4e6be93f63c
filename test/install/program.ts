/** A user's program. .ci/install compiles and runs it against the installed package. */
import assert from "node:assert/strict";
import { defineBlock, loadGraph, number, runGraph, runJobs, type Summary } from "iqflow";
import * as analysis from "iqflow/analysis";
import { kernels } from "iqflow/native";
import { runBlock } from "iqflow/testing";

const scale = defineBlock({
  type: "user.scale",
  summary: "Scales.",
  params: { factor: number({ default: 2 }) },
  inputs: { in: "real" },
  outputs: { out: "real" },
  create: ({ factor }) => ({
    process({ in: x }, { out: y }) {
      // @ts-expect-error: a parameter's type is inferred
      factor satisfies string;
      // @ts-expect-error: so is a port's
      x satisfies Uint8Array;
      kernels().gain(y, x, factor);
    },
  }),
});
assert.deepEqual([...(await runBlock(scale, { inputs: { in: [1, 2] } })).outputs.out], [2, 4]);

const graph = "flowgraphs/testbed.yaml";
const run = runGraph(await loadGraph(graph), { duration: "1 s" });
let cycles = 0;
run.probe("cycle").subscribe(() => cycles++);
const summary: Summary = await run.done;
// @ts-expect-error: a summary is typed
summary.speed satisfies string;
const [pooled] = await runJobs([{ graph, duration: "1 s", events: ["cycle"] }]);
assert.ok(cycles > 10);
assert.equal(pooled.events.length, cycles);
assert.deepEqual(pooled.summary?.figures, summary.figures);
// @ts-expect-error: the analysis is typed
assert.equal(analysis.missing, undefined);
console.log("ok");
