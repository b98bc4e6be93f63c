import { type Connection, type GraphBlock, groupBy } from "../graph/index.ts";

/** The groups of blocks that reach each other along `connections` (Kosaraju). Blocks on no cycle are left out. */
export function cyclesOf(connections: readonly Connection[]): GraphBlock[][] {
  const [outgoing, incoming] = [groupBy(connections, "from"), groupBy(connections, "to")];
  const unplaced = new Set<GraphBlock>();
  const finished: GraphBlock[] = [];
  for (const root of outgoing.keys()) {
    const trail = unplaced.has(root) ? [] : [{ block: root, next: 0 }];
    unplaced.add(root);
    while (trail.length > 0) {
      const top = trail[trail.length - 1];
      const block = outgoing.get(top.block)?.[top.next++]?.to.block;
      if (!block) {
        finished.push(top.block);
        trail.pop();
      } else if (!unplaced.has(block)) {
        unplaced.add(block);
        trail.push({ block, next: 0 });
      }
    }
  }
  const cycles: GraphBlock[][] = [];
  for (const root of finished.reverse()) {
    if (!unplaced.delete(root)) continue;
    const group = [root];
    for (const block of group) {
      for (const { from } of incoming.get(block) ?? []) if (unplaced.delete(from.block)) group.push(from.block);
    }
    if (group.length > 1 || incoming.get(root)?.some(({ from }) => from.block === root)) cycles.push(group);
  }
  return cycles;
}

/** For each block that lies on a cycle of `connections`, its group. */
export function cycleByBlock(connections: readonly Connection[]): Map<GraphBlock, GraphBlock[]> {
  return new Map(cyclesOf(connections).flatMap((cycle) => cycle.map((block) => [block, cycle])));
}
