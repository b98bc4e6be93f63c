/** What a run reports about itself. */
import type { Time } from "../block/index.ts";
import type { Node, Tracked } from "./node.ts";

export type Figures = Readonly<Record<string, number | string | null>>;

export interface Progress {
  /** Seconds of stream time that every source has reached; in the summary of a finished run, that the sinks have. */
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

export type RunStatus = "starting" | "running" | "stopping" | Summary["status"];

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

const furthest = (blocks: readonly Tracked[]): Time => blocks.reduce((t, { horizon }) => Math.max(t, horizon), 0);

/** How far the slowest source that still runs has got, or if all have ended, the furthest. */
export function streamTimeOf(blocks: readonly Tracked[]): Time {
  const sources = blocks.filter(({ isSource }) => isSource);
  const running = sources.filter(({ ending }) => ending === undefined);
  const slowest = running.reduce((time, { horizon }) => Math.min(time, horizon), Number.POSITIVE_INFINITY);
  return running.length > 0 ? slowest : furthest(sources);
}

/** The stream time of a run that ended by itself. Sources run ahead of a block that ends early, so the sinks tell. */
export function finalTimeOf(blocks: readonly Tracked[], sinks: readonly Tracked[], endTime: Time): Time {
  if (sinks.some(({ ending }) => ending === "expired")) return endTime;
  return Math.min(sinks.length > 0 ? furthest(sinks) : streamTimeOf(blocks), endTime);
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
