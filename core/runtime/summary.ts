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
  /** The share of its fullest output buffer that is unread. */
  readonly fill: number;
}

export function streamTimeOf(nodes: readonly Node[]): number {
  const sources = nodes.filter(({ isSource }) => isSource);
  const running = sources.filter(({ done }) => !done);
  const slowest = running.reduce((time, { horizon }) => Math.min(time, horizon), Number.POSITIVE_INFINITY);
  return toSeconds(running.length > 0 ? slowest : sources.reduce((time, { horizon }) => Math.max(time, horizon), 0));
}

export function statsOf({ block, busy, readers, writers }: Node): BlockStats {
  const fill = Math.max(0, ...writers.map((writer) => (writer.index - writer.oldest()) / (writer.capacity || 1)));
  const samples = (readers[0] ?? writers[0])?.index ?? 0;
  return { path: block.path, type: block.definition.type, busy: busy / 1000, samples, fill };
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
