/** Puts the events of all blocks in one order that does not depend on scheduling. */
import { type Message, type Time, toSeconds } from "../block/index.ts";
import type { Tracked } from "./node.ts";

/** A message's fields, with its time in seconds and the name it was published under. */
export type RunEvent = Message & { readonly time: number; readonly probe: string };

interface Entry {
  readonly time: Time;
  readonly order: number;
  readonly name: string;
  readonly fields: Message;
}

const BACKLOG = 2 ** 16;
export const MAX_WARNINGS = 1000;

export class EventLog {
  private readonly pending: Entry[] = [];
  private publishers: readonly Tracked[] = [];
  private limit = BACKLOG;

  constructor(private readonly publish: (event: RunEvent) => void) {}

  /** `blocks` is in the graph's order. */
  watch(blocks: readonly Tracked[]): void {
    this.publishers = blocks.filter(({ block }) => block.definition.events);
  }

  add(order: number, name: string, fields: Message, time: Time): void {
    this.pending.push({ time, order, name, fields });
  }

  /**
   * Publishes the events that nothing earlier can follow. Gives the time past which blocks should be held back: that
   * of the slowest if many events wait for it, or else Infinity.
   */
  release(): Time {
    if (this.pending.length === 0) return Number.POSITIVE_INFINITY;
    let safe = Number.POSITIVE_INFINITY;
    let first = 0;
    for (const { ending, horizon, order } of this.publishers) {
      if (ending === undefined && horizon < safe) [safe, first] = [horizon, order];
    }
    this.pending.sort((a, b) => a.time - b.time || a.order - b.order);
    const held = this.pending.findIndex(({ time, order }) => time > safe || (time === safe && order > first));
    for (const { time, name, fields } of this.pending.splice(0, held < 0 ? this.pending.length : held)) {
      const head = { time: toSeconds(time), probe: name };
      this.publish({ ...head, ...fields, ...head });
    }
    return this.pending.length >= this.limit ? safe : Number.POSITIVE_INFINITY;
  }

  /** Lets more wait, when holding blocks back is what stalls the graph. */
  grow(): void {
    this.limit = 2 * this.pending.length;
  }
}
