/** Finds loops that could never start: those in which nothing runs ahead of its input. */
import { type Connection, type GraphBlock, groupBy } from "./graph.ts";
import type { Problems } from "./problems.ts";

/** `planned` holds the blocks whose latency is known. Any other that might declare one has the benefit of the doubt. */
export function checkLoops(
  connections: readonly Connection[],
  planned: ReadonlySet<GraphBlock>,
  problems: Problems,
): void {
  const instant = connections.filter(({ from: { block }, latency }) =>
    planned.has(block) ? !latency && !block.plan.latency : !block.definition.plan,
  );
  const outgoing = groupBy(instant, "from");
  const visited = new Set<GraphBlock>();
  const reported = new Set<GraphBlock>();
  for (const root of outgoing.keys()) {
    if (visited.has(root)) continue;
    visited.add(root);
    const trail = [{ block: root, next: 0 }];
    const depthOf = new Map([[root, 0]]);
    while (trail.length > 0) {
      const top = trail[trail.length - 1];
      const edge = outgoing.get(top.block)?.[top.next++];
      if (!edge) {
        depthOf.delete(top.block);
        trail.pop();
        continue;
      }
      const { block } = edge.to;
      const depth = depthOf.get(block);
      if (!visited.has(block)) {
        visited.add(block);
        depthOf.set(block, trail.length);
        trail.push({ block, next: 0 });
      } else if (depth !== undefined && !reported.has(block)) {
        const cycle = trail.slice(depth).map((step) => step.block);
        for (const member of cycle) reported.add(member);
        const names = [...cycle, block].map(({ path }) => path).join(" -> ");
        problems.add(edge.place, `a loop without latency: ${names}. Put a stream.delay or a message.delay in it.`);
      }
    }
  }
}
