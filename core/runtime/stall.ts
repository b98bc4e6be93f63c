/** Who waits for whom. It is plain data, so that the answers of several threads can be put together. */
import type { Node } from "./node.ts";
import { MAX_QUEUE_BYTES, MAX_QUEUE_MESSAGES } from "./outlet.ts";
import { MAX_BUFFER_SAMPLES } from "./writer.ts";

export interface Wait {
  /** Ids of nodes. */
  readonly on: readonly number[];
  readonly reason: string;
}

/** A node that cannot move, and does not wait for the outside world. */
export interface Standing {
  readonly id: number;
  readonly path: string;
  /** Room is what it lacks. */
  readonly full: boolean;
  readonly waits: readonly Wait[];
}

export function lacksRoom(node: Node): boolean {
  return node.fullEdges > 0 || node.writers.some((writer) => writer.room(node.frame) < node.frame);
}

function waitsForRoom(node: Node): Wait[] {
  const waits: Wait[] = [];
  for (const writer of node.writers) {
    if (writer.room(node.frame) >= node.frame) continue;
    const oldest = writer.oldest();
    const on = writer.readers.filter(({ index, history }) => index - history === oldest).map(({ node }) => node.id);
    waits.push({ on, reason: `to read ${writer.name}, whose buffer is full (limit ${MAX_BUFFER_SAMPLES} samples)` });
  }
  for (const edge of node.fullEdges > 0 ? node.outlets.flatMap(({ edges }) => edges) : []) {
    const reason = `to read ${edge.outlet.name}, whose queue is full (limit ${MAX_QUEUE_MESSAGES} messages or ${MAX_QUEUE_BYTES / 2 ** 20} MiB)`;
    if (edge.full) waits.push({ on: [edge.consumer.id], reason });
  }
  return waits;
}

function waitsForInput(node: Node): Wait[] {
  if (node.original !== undefined) return [{ on: [node.original], reason: "" }];
  const waits: Wait[] = [];
  const horizon = node.inbox.horizon();
  const pace = node.readers[0] ?? node.writers[0];
  const gated = horizon < Number.POSITIVE_INFINITY && (!pace || horizon <= pace.timeAt(0));
  const fewest = Math.min(...node.readers.filter(({ ended }) => !ended).map(({ available }) => available));
  for (const { writer, name, available, ended, lookahead } of node.readers) {
    const starved = available < lookahead || (!gated && available === fewest);
    if (!ended && starved) waits.push({ on: [writer.node.id], reason: `to send samples to ${name}` });
  }
  const silent = node.inbox.edges.filter(({ outlet, latency }) => gated && outlet.horizon + latency === horizon);
  if (gated) waits.push({ on: silent.map(({ outlet }) => outlet.node.id), reason: `to get past ${horizon / 1e9} s` });
  return waits;
}

export function standingOf(node: Node): Standing {
  const forRoom = waitsForRoom(node);
  const full = forRoom.length > 0;
  return { id: node.id, path: node.block.path, full, waits: full ? forRoom : waitsForInput(node) };
}

/** Makes the node's full buffers and queues larger. False if they are at their limits. */
export function enlarge(node: Node): boolean {
  const full = node.writers.filter((writer) => writer.room(node.frame) < node.frame);
  return [...full, ...node.outlets.flatMap(({ edges }) => edges)].map((store) => store.grow()).includes(true);
}

/**
 * The ids of the nodes that lack room, in a ring of nodes that wait for each other. Those that are merely backed up,
 * behind such a ring or behind a node that is not listed, are left out.
 */
export function deadlocked(standings: readonly Standing[]): number[] {
  if (!standings.some(({ full }) => full)) return [];
  const awaited = new Map(standings.map(({ id, waits }) => [id, waits.flatMap(({ on }) => on)]));
  const waiters = new Map<number, number[]>();
  for (const [id, others] of awaited) {
    for (const other of others) if (!waiters.get(other)?.push(id)) waiters.set(other, [id]);
  }
  const patient = new Set([...waiters.keys()].filter((id) => !awaited.has(id)));
  for (const id of patient) for (const waiter of waiters.get(id) ?? []) patient.add(waiter);
  const wanted = new Map(standings.map(({ id }) => [id, waiters.get(id)?.length ?? 0]));
  const outside = new Set([...wanted.keys()].filter((id) => wanted.get(id) === 0));
  for (const id of outside) {
    for (const other of awaited.get(id) ?? []) {
      wanted.set(other, (wanted.get(other) ?? 0) - 1);
      if (wanted.get(other) === 0) outside.add(other);
    }
  }
  return standings.filter(({ id, full }) => full && !patient.has(id) && !outside.has(id)).map(({ id }) => id);
}

export function describeStall(standings: readonly Standing[]): string {
  const paths = new Map(standings.map(({ id, path }) => [id, path]));
  const names = (on: readonly string[]): string =>
    on.length > 3 ? `${names(on.slice(0, 3))} and ${on.length - 3} more` : on.join(", ");
  const lines = standings.flatMap(({ id, path, waits }) => {
    if (waits.length === 0) return [`  ${path} could run, but neither consumes nor produces`];
    // A block and its stand-in on another thread are one block to the reader.
    const real = waits.filter(({ on }) => !on.every((other) => other !== id && paths.get(other) === path));
    return real.map(({ on, reason }) => {
      const others = on.flatMap((other) => paths.get(other) ?? []);
      return others.length > 0 ? `  ${path} waits for ${names(others)} ${reason}` : "";
    });
  });
  const shown = lines.filter(Boolean);
  const more = shown.length > 20 ? [`  and ${shown.length - 20} more`] : [];
  return [
    "the graph has stalled:",
    ...shown.slice(0, 20),
    ...more,
    "In a loop, the latency must exceed what its blocks hold back. Branches that join must carry equal amounts.",
  ].join("\n");
}
