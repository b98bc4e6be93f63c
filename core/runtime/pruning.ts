/** Finds the blocks whose work nobody can use any more, such as an endless source behind a head that has ended. */
import { type Graph, groupBy } from "../graph/index.ts";
import type { Tracked } from "./node.ts";

export class Pruner {
  /** The blocks that feed no other. */
  readonly sinks: ReadonlySet<Tracked>;
  private readonly producers = new Map<Tracked, Tracked[]>();

  /** `blocks` is in the graph's order. */
  constructor(
    graph: Graph,
    private readonly blocks: readonly Tracked[],
  ) {
    const tracked = new Map(graph.blocks.map((block, order) => [block, blocks[order]]));
    const feeding = new Set(graph.connections.map(({ from }) => from.block));
    this.sinks = new Set(blocks.filter(({ order }) => !feeding.has(graph.blocks[order])));
    for (const [block, feeds] of groupBy(graph.connections, "to")) {
      this.producers.set(
        tracked.get(block) as Tracked,
        feeds.map(({ from }) => tracked.get(from.block) as Tracked),
      );
    }
  }

  /**
   * The live blocks that fed one that ended early, and feed no live sink. What fed a block that lasted to the run's
   * end goes on to the end too, so that its figures do not depend on which block got there first.
   */
  useless(): Tracked[] {
    const { blocks, sinks } = this;
    // A simulated network may have no sink but its radios' events; there, inputs that ran dry are no reason to stop.
    const early = blocks.filter(({ ending }) => ending === "quit" || (ending === "drained" && sinks.size > 0));
    if (early.length === 0) return [];
    const lasts = ({ ending }: Tracked): boolean => ending === undefined || ending === "expired";
    const roots = blocks.filter((block) => block.ending === "expired" || (lasts(block) && sinks.has(block)));
    const needed = this.upstream(roots, lasts);
    return [...this.upstream(early, () => true)].filter((block) => block.ending === undefined && !needed.has(block));
  }

  private upstream(roots: readonly Tracked[], through: (block: Tracked) => boolean): Set<Tracked> {
    const found = new Set(roots);
    for (const block of found) {
      for (const producer of this.producers.get(block) ?? []) if (through(producer)) found.add(producer);
    }
    return found;
  }
}
