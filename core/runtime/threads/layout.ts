/** The outputs that cross between threads, and the memory and ports they cross by. */
import { MessageChannel, type MessagePort } from "node:worker_threads";
import { allocate } from "../../block/index.ts";
import type { Graph } from "../../graph/index.ts";
import { backlogOf } from "../network.ts";
import { Mailbox } from "./mailbox.ts";

/** One output, read by one other thread however many of its blocks take it. */
export interface Link {
  /** The id of its stand-in node. */
  readonly id: number;
  readonly order: number;
  readonly port: string;
  readonly from: number;
  readonly to: number;
  /** Where its numbers begin in the rows of `from` to `to`, and of `to` to `from`. */
  slot: number;
  creditSlot: number;
  /** The most samples or messages on their way. */
  window: number;
  /** For a stream: a ring of `window` samples. */
  ring?: SharedArrayBuffer;
}

/** What a thread holds of its connection with another. */
export interface Peer {
  readonly thread: number;
  readonly outgoing: SharedArrayBuffer;
  readonly incoming: SharedArrayBuffer;
  /** Carries what is not a number: tags and messages. */
  readonly port: MessagePort;
}

export interface Layout {
  readonly thread: number;
  /** The thread of each block, in the graph's order. */
  readonly placement: readonly number[];
  readonly links: readonly Link[];
  readonly peers: readonly Peer[];
  /** A counter for each thread, which whoever writes to it raises. */
  readonly bells: SharedArrayBuffer;
}

/** The numbers of a link, from its slot on. */
export const [POSITION, ENDING, SLOTS] = [0, 1, 2];
/** Keeps the threads' bells on different cache lines. */
export const BELL_BYTES = 128;
const RING_CHUNKS = 8;
const MAX_RING_SAMPLES = 2 ** 21;

function linksOf(graph: Graph, placement: readonly number[], chunk: number): Link[] {
  const orders = new Map(graph.blocks.map((block, order) => [block, order]));
  const links = new Map<string, Link>();
  for (const { from: source, to: target } of graph.connections) {
    const { block, port } = source;
    const order = orders.get(block) as number;
    const [from, to] = [placement[order], placement[orders.get(target.block) as number]];
    if (from === to) continue;
    const key = `${order} ${to} ${port}`;
    const id = graph.blocks.length + links.size;
    const link = links.get(key) ?? { id, order, port, from, to, slot: 0, creditSlot: 0, window: backlogOf(target) };
    links.set(key, link);
    const type = block.outputTypes[port];
    if (!type) link.window = Math.min(link.window, backlogOf(target));
    else if (!link.ring) {
      link.window = Math.min(RING_CHUNKS * chunk, MAX_RING_SAMPLES);
      link.ring = new SharedArrayBuffer(link.window * allocate(type, 1).byteLength);
    }
  }
  return [...links.values()];
}

/** The layout of each thread. */
export function layOut(graph: Graph, placement: readonly number[], threads: number, chunk: number): Layout[] {
  const links = linksOf(graph, placement, chunk);
  const rows = Array.from({ length: threads }, () => new Array<number>(threads).fill(0));
  for (const link of links) {
    link.slot = rows[link.from][link.to];
    rows[link.from][link.to] += SLOTS;
    link.creditSlot = rows[link.to][link.from]++;
  }
  const peers = rows.map((): Peer[] => []);
  for (let a = 0; a < threads; a++) {
    for (let b = 0; b < a; b++) {
      if (rows[a][b] === 0) continue;
      const [there, back] = [Mailbox.memoryFor(rows[a][b]), Mailbox.memoryFor(rows[b][a])];
      const { port1, port2 } = new MessageChannel();
      peers[a].push({ thread: b, outgoing: there, incoming: back, port: port1 });
      peers[b].push({ thread: a, outgoing: back, incoming: there, port: port2 });
    }
  }
  const bells = new SharedArrayBuffer(threads * BELL_BYTES);
  return peers.map((own, thread) => {
    const touching = links.filter(({ from, to }) => from === thread || to === thread);
    return { thread, placement, links: touching, peers: own, bells };
  });
}
