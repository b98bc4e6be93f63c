/** What to do when no block can move: wait, enlarge what is full, or say who waits for whom. */
import type { Node } from "./node.ts";
import { MAX_QUEUE_MESSAGES } from "./outlet.ts";
import { MAX_BUFFER_SAMPLES } from "./writer.ts";

interface Wait {
  readonly on: readonly Node[];
  readonly reason: string;
  /** Makes more room, if room is what is missing and more is allowed. */
  readonly grow?: () => boolean;
}

function waitsOf(node: Node): Wait[] {
  const waits: Wait[] = [];
  for (const writer of node.writers) {
    if (writer.room(node.frame) >= node.frame) continue;
    const slowest = writer.readers.filter(({ index, history }) => index - history === writer.oldest());
    const reason = `to read ${writer.name}, whose buffer is full (limit ${MAX_BUFFER_SAMPLES} samples)`;
    waits.push({ on: slowest.map((reader) => reader.node), reason, grow: () => writer.grow() });
  }
  for (const edge of node.fullEdges > 0 ? node.outlets.flatMap(({ edges }) => edges) : []) {
    const reason = `to read ${edge.outlet.name}, whose queue is full (limit ${MAX_QUEUE_MESSAGES} messages)`;
    if (edge.full) waits.push({ on: [edge.consumer], reason, grow: () => edge.grow() });
  }
  if (waits.length > 0) return waits;
  const horizon = node.inbox.horizon();
  const pace = node.readers[0] ?? node.writers[0];
  const gated = horizon < Number.POSITIVE_INFINITY && (!pace || horizon <= pace.timeAt(0));
  const fewest = Math.min(...node.readers.filter(({ ended }) => !ended).map(({ available }) => available));
  for (const { writer, name, available, ended, lookahead } of node.readers) {
    const starved = available < lookahead || (!gated && available === fewest);
    if (!ended && starved) waits.push({ on: [writer.node], reason: `to send samples to ${name}` });
  }
  const silent = node.inbox.edges.filter(({ outlet, latency }) => gated && outlet.horizon + latency === horizon);
  if (gated) waits.push({ on: silent.map(({ outlet }) => outlet.node), reason: `to get past ${horizon / 1e9} s` });
  return waits;
}

/**
 * Enlarges the full buffers and queues in a ring of blocks that wait for each other. Those that are merely backed
 * up, behind such a ring or behind a block that waits for the world, stay as they are.
 */
export function relieve(nodes: readonly Node[]): boolean {
  const isFull = ({ fullEdges, writers, frame }: Node): boolean =>
    fullEdges > 0 || writers.some((writer) => writer.room(frame) < frame);
  if (!nodes.some(isFull)) return false;
  const waits = new Map(nodes.map((node) => [node, waitsOf(node)]));
  const waiters = new Map<Node, Node[]>(nodes.map((node) => [node, []]));
  for (const [node, list] of waits) for (const other of list.flatMap(({ on }) => on)) waiters.get(other)?.push(node);
  const patient = new Set(nodes.filter(({ waiting, throttled }) => waiting !== undefined || throttled));
  for (const node of patient) for (const waiter of waiters.get(node) ?? []) patient.add(waiter);
  const awaited = new Map([...waiters].map(([node, list]) => [node, list.length]));
  const outside = new Set(nodes.filter((node) => awaited.get(node) === 0));
  for (const node of outside) {
    for (const other of waits.get(node)?.flatMap(({ on }) => on) ?? []) {
      awaited.set(other, (awaited.get(other) ?? 0) - 1);
      if (awaited.get(other) === 0) outside.add(other);
    }
  }
  let grown = false;
  for (const [node, list] of waits) {
    if (!patient.has(node) && !outside.has(node)) for (const { grow } of list) grown = (grow?.() ?? false) || grown;
  }
  return grown;
}

export function describeStall(nodes: readonly Node[]): string {
  const names = (on: readonly Node[]): string =>
    on.length > 3 ? `${names(on.slice(0, 3))} and ${on.length - 3} more` : on.map(({ block }) => block.path).join(", ");
  const lines = nodes.flatMap((node) => {
    const waits = waitsOf(node).map(({ on, reason }) => `  ${node.block.path} waits for ${names(on)} ${reason}`);
    return waits.length > 0 ? waits : [`  ${node.block.path} could run, but neither consumes nor produces`];
  });
  const more = lines.length > 20 ? [`  and ${lines.length - 20} more`] : [];
  return [
    "the graph has stalled:",
    ...lines.slice(0, 20),
    ...more,
    "In a loop, the latency must exceed what its blocks hold back. Branches that join must carry equal amounts.",
  ].join("\n");
}
