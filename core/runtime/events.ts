/** Puts the events of all blocks in one order that does not depend on scheduling. */
import { type Message, type Time, toSeconds } from "../block/index.ts";
import type { Node } from "./node.ts";

/** A message's fields, with its time in seconds and the name it was published under. */
export type RunEvent = Message & { readonly time: number; readonly probe: string };

interface Entry {
  readonly time: Time;
  readonly node: Node;
  readonly name: string;
  readonly fields: Message;
}

const BACKLOG = 2 ** 16;

export class EventLog {
  private pending: Entry[] = [];
  private publishers: readonly Node[] = [];
  private limit = BACKLOG;

  constructor(private readonly publish: (event: RunEvent) => void) {}

  /** Enough wait that they should be released before the graph goes on. */
  get crowded(): boolean {
    return this.pending.length >= this.limit;
  }

  watch(nodes: readonly Node[]): void {
    this.publishers = nodes.filter(({ block }) => block.definition.events);
  }

  add(node: Node, name: string, fields: Message, time: Time): void {
    if (!node.block.definition.events) throw new Error("a block that publishes events must say `events: true`.");
    this.pending.push({ time: Math.max(Math.round(time), node.horizon), node, name, fields });
  }

  /** Publishes the events that nothing earlier can follow, and holds back the blocks that run far ahead. */
  release(): void {
    let safe = Number.POSITIVE_INFINITY;
    let first = 0;
    for (const { done, horizon, order } of this.publishers) {
      if (!done && (horizon < safe || (horizon === safe && order < first))) [safe, first] = [horizon, order];
    }
    this.pending.sort((a, b) => a.time - b.time || a.node.order - b.node.order);
    const held = this.pending.findIndex(({ time, node }) => time > safe || (time === safe && node.order > first));
    for (const { time, name, fields } of this.pending.splice(0, held < 0 ? this.pending.length : held)) {
      const head = { time: toSeconds(time), probe: name };
      this.publish({ ...head, ...fields, ...head });
    }
    const crowded = this.pending.length >= this.limit / 2;
    for (const node of this.publishers) node.throttled = crowded && node.horizon > safe;
  }

  /** Lets more wait, if holding blocks back is what stalls the graph. */
  grow(): boolean {
    if (!this.publishers.some(({ throttled, done }) => throttled && !done)) return false;
    this.limit *= 2;
    this.release();
    return true;
  }
}
