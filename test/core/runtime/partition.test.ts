import { expect, test } from "vitest";
import { loadGraph } from "../../../core/index.ts";
import { partition } from "../../../core/runtime/threads/partition.ts";
import { flowgraph } from "../../support/testbed.ts";

test.each([2, 3, 4])("a simulation is cut between its nodes, into %i parts of about equal size", async (threads) => {
  const graph = await loadGraph(flowgraph("testbed.yaml"), { set: { relays: 24 } });
  const placement = partition(graph, threads);
  const nodes = new Map<string, Set<number>>();
  for (const [i, { path }] of graph.blocks.entries()) {
    const [node] = path.split("/");
    nodes.set(node, (nodes.get(node) ?? new Set()).add(placement[i]));
  }
  expect([...nodes].filter(([, on]) => on.size > 1)).toEqual([]);
  for (let thread = 0; thread < threads; thread++) {
    const relays = [...nodes].filter(([name, on]) => name.startsWith("relay") && on.has(thread));
    expect(Math.abs(relays.length - 24 / threads)).toBeLessThanOrEqual(2);
  }
});
