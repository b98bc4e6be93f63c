/** Turns a checked graph into wired nodes, in the order the scheduler visits them. */
import { isMessage } from "../block/index.ts";
import { type Graph, type GraphBlock, groupBy } from "../graph/index.ts";
import { type Host, Node } from "./node.ts";
import { Edge, type Outlet } from "./outlet.ts";
import { Reader } from "./reader.ts";
import type { Writer } from "./writer.ts";

/** Messages that may wait on a connection before its producer is held back. Those sent ahead tend to be large. */
const BACKLOG = { ordered: 1024, ahead: 8 };

/**
 * Producers before consumers, depth first, so a chunk is still in cache for the next block. Hidden connections do
 * not count, which keeps the blocks of one radio node together. A loop is entered at a block with latency.
 */
function visitingOrder({ blocks, connections }: Graph): GraphBlock[] {
  const shown = connections.filter(({ hidden }) => !hidden);
  const outgoing = groupBy(shown, "from");
  const unmet = new Map([...groupBy(shown, "to")].map(([block, feeds]) => [block, feeds.length]));
  const placed = new Set<GraphBlock>();
  const roots = [...blocks.filter((b) => !unmet.has(b)), ...blocks.filter((b) => b.plan.latency), ...blocks];
  for (const root of roots) {
    for (const stack = [root]; stack.length > 0; ) {
      const block = stack.pop() as GraphBlock;
      if (placed.has(block)) continue;
      placed.add(block);
      for (const { to } of (outgoing.get(block) ?? []).toReversed()) {
        unmet.set(to.block, (unmet.get(to.block) ?? 0) - 1);
        if (unmet.get(to.block) === 0) stack.push(to.block);
      }
    }
  }
  return [...placed];
}

function markAnchored(nodes: readonly Node[]): void {
  const anchored = new Set(nodes.filter(({ block }) => block.plan.varying));
  for (const node of anchored) {
    for (const writer of node.writers) {
      writer.anchored = true;
      for (const reader of writer.readers) anchored.add(reader.node);
    }
  }
}

export function wire(graph: Graph, host: Host): Node[] {
  const nodes = new Map(graph.blocks.map((block, order) => [block, new Node(block, order, host)]));
  const incoming = groupBy(graph.connections, "to");
  for (const [block, node] of nodes) {
    for (const [port, spec] of Object.entries(block.inputs)) {
      for (const { from, to, latency = 0 } of incoming.get(block) ?? []) {
        if (to.port !== port) continue;
        const { writers, outlets } = nodes.get(from.block) as Node;
        const output = [...writers, ...outlets].find(({ name }) => name === from.port);
        if (isMessage(spec)) {
          const backlog = spec.ahead ? BACKLOG.ahead : BACKLOG.ordered;
          node.inbox.add(new Edge(output as Outlet, node, port, latency, backlog), spec.ahead ?? false);
        } else node.readers.push(new Reader(node, port, output as Writer));
      }
    }
  }
  const ordered = visitingOrder(graph).map((block) => nodes.get(block) as Node);
  markAnchored(ordered);
  return ordered;
}

/** Sizes the buffers, once the blocks have said how much history and room they need. */
export function allocateBuffers(nodes: readonly Node[]): void {
  for (const { writers, host, frame, block } of nodes) {
    for (const writer of writers) {
      writer.allocate(Math.max(host.chunk, frame), Math.ceil((block.plan.latency ?? 0) * writer.rate));
    }
  }
}
