/**
 * A loop advances by its latency each time round. One that lies within a single radio node, such as a receiver that
 * hears its own feedback, is a circuit: the scheduler goes round it again, so that it does not slow every sweep.
 */
import type { Graph } from "../graph/index.ts";
import { cycleByBlock, cyclesOf } from "./cycles.ts";
import type { Node } from "./node.ts";

/** Sets `circuit` on `nodes`, which are in visiting order. */
export function markCircuits({ connections }: Graph, nodes: readonly Node[]): void {
  const shown = connections.filter(({ hidden }) => !hidden);
  const islandOf = cycleByBlock(shown.flatMap((link) => [link, { ...link, from: link.to, to: link.from }]));
  const placeOf = new Map(nodes.map(({ block }, place) => [block, place]));
  const local = connections.filter(
    ({ from, to }) => placeOf.has(from.block) && islandOf.get(from.block) === islandOf.get(to.block),
  );
  for (const cycle of cyclesOf(local)) {
    const places = cycle.map((block) => placeOf.get(block) as number).sort((a, b) => a - b);
    const last = places[places.length - 1];
    nodes[last].circuit = last - places[0];
  }
}
