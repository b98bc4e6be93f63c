/** What a run reports about itself. */
import { toSeconds } from "../block/index.ts";
import type { Node } from "./node.ts";

export type Figures = Readonly<Record<string, number | string | null>>;

export interface Progress {
  /** Seconds of stream time that every source has reached. */
  readonly streamTime: number;
  readonly wallTime: number;
  /** Stream time over wall time. */
  readonly speed: number;
}

export interface Summary extends Progress {
  readonly status: "finished" | "stopped" | "failed";
  readonly seed: number;
  /** The blocks' figures together; numbers of the same name are added. */
  readonly figures: Figures;
  /** The figures of each block that has any, by path. */
  readonly blocks: Readonly<Record<string, Figures>>;
  readonly warnings: readonly string[];
}

export interface BlockStats {
  readonly path: string;
  readonly type: string;
  /** Seconds spent in the block while the run was profiled. */
  readonly busy: number;
  /** Samples through its first stream port. */
  readonly samples: number;
  /** Messages it has sent, or if it has no message output, received. */
  readonly messages: number;
  /** The share of its fullest output buffer that is unread. */
  readonly fill: number;
  /** The mean of `fill` after each of its turns, while the run was profiled. */
  readonly meanFill: number;
}

export function streamTimeOf(nodes: readonly Node[]): number {
  const sources = nodes.filter(({ isSource }) => isSource);
  const running = sources.filter(({ done }) => !done);
  const slowest = running.reduce((time, { horizon }) => Math.min(time, horizon), Number.POSITIVE_INFINITY);
  return toSeconds(running.length > 0 ? slowest : sources.reduce((time, { horizon }) => Math.max(time, horizon), 0));
}

export function fillOf({ writers }: Node): number {
  let fill = 0;
  for (const writer of writers) fill = Math.max(fill, (writer.index - writer.oldest()) / (writer.capacity || 1));
  return fill;
}

export function statsOf(node: Node): BlockStats {
  const { block, busy, readers, writers, outlets, inbox, fillSum, turns } = node;
  const counted: readonly { count: number }[] = outlets.length > 0 ? outlets : inbox.edges;
  return {
    ...{ path: block.path, type: block.definition.type, busy: busy / 1000 },
    samples: (readers[0] ?? writers[0])?.index ?? 0,
    messages: counted.reduce((sum, { count }) => sum + count, 0),
    ...{ fill: fillOf(node), meanFill: fillSum / (turns || 1) },
  };
}

export function addFigures(blocks: Readonly<Record<string, Figures>>): Figures {
  const total = new Map<string, number | string | null>();
  for (const [name, value] of Object.values(blocks).flatMap(Object.entries)) {
    const before = total.get(name);
    total.set(
      name,
      typeof before === "number" && typeof value === "number" ? before + value : (value ?? before ?? null),
    );
  }
  return Object.fromEntries(total);
}
