/** The worker threads of a run. */
import type { Graph } from "../../graph/index.ts";
import type { Engine, Listener, Settings } from "../engine.ts";
import { visitingOrder } from "../network.ts";
import type { Part } from "../part.ts";
import type { BlockStats } from "../summary.ts";
import { Exchange } from "./exchange.ts";
import { layOut } from "./layout.ts";
import { partition } from "./partition.ts";
import type { Assignment } from "./protocol.ts";
import { type Mirror, Remote } from "./remote.ts";

export class Crew {
  readonly parts: readonly Part[];
  /** The blocks of all the workers. */
  readonly mirrors: readonly Mirror[];
  private readonly remotes: readonly Remote[];
  private readonly byOrder: ReadonlyMap<number, Mirror>;
  /** The blocks of each thread, in visiting order. */
  private readonly shares: Mirror[][] = [[]];
  private exchange: Exchange | undefined;

  constructor(
    private readonly graph: Graph,
    private readonly placement: readonly number[],
    listener: Listener,
  ) {
    const orders = new Map(graph.blocks.map((block, order) => [block, order]));
    for (const block of visitingOrder(graph)) {
      const order = orders.get(block) as number;
      const mirror = { block, order, params: block.params, isSource: false, horizon: 0, ending: undefined };
      this.shares[placement[order]] ??= [];
      this.shares[placement[order]].push(mirror);
    }
    this.remotes = this.shares.slice(1).map((mirrors) => new Remote(mirrors, listener));
    this.parts = this.remotes.map(({ part }) => part);
    this.mirrors = this.remotes.flatMap(({ mirrors }) => mirrors);
    this.byOrder = new Map(this.mirrors.map((mirror) => [mirror.order, mirror]));
  }

  /** Has every thread make its blocks; `engine` is this thread's. */
  async build(engine: Engine, settings: Settings): Promise<void> {
    const { graph, shares } = this;
    const { source, options } = graph;
    const [home, ...layouts] = layOut(graph, this.placement, shares.length, settings.chunk);
    const blocks = graph.blocks.map(({ path, params, plan, rate }) => ({ path, params, plan, rate }));
    const common = { source, options, settings, blocks, connections: graph.connections.length };
    const answers = this.remotes.map((remote, i) => {
      const assignment: Assignment = { ...common, layout: layouts[i], unread: remote.unread };
      return remote.request(
        "build",
        [assignment],
        layouts[i].peers.map(({ port }) => port),
      );
    });
    const own = shares[0].map(({ block }) => block);
    engine.build(graph, own, (host) => (this.exchange = new Exchange(graph, home, host)));
    for (const [i, sources] of ((await Promise.all(answers)) as boolean[][]).entries()) {
      for (const [k, mirror] of this.remotes[i].mirrors.entries()) mirror.isSource = sources[k];
    }
  }

  statsOf(order: number): BlockStats | undefined {
    return this.byOrder.get(order)?.stats;
  }

  dismiss(clean: boolean): void {
    this.exchange?.close();
    for (const remote of this.remotes) remote.dismiss(clean);
  }
}

/** Nothing if the graph has to run on one thread; `warn` is told why. */
export function hire(
  graph: Graph,
  threads: number,
  listener: Listener,
  warn: (text: string) => void,
): Crew | undefined {
  try {
    structuredClone([graph.source, graph.options]);
  } catch {
    warn("Running on one thread: other threads can load a plugin that is named by file or package, but not an object.");
    return undefined;
  }
  const placement = partition(graph, threads);
  if (placement.some((thread) => thread > 0)) return new Crew(graph, placement, listener);
  warn("Running on one thread: every block uses a file or a device, or is in one tight loop.");
  return undefined;
}
