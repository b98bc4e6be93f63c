/** A cycle of blocks that only pass messages. None sees its inputs end, since it feeds them, so they end together. */
import type { Time } from "../block/index.ts";
import type { Node } from "./node.ts";
import type { Edge } from "./outlet.ts";

const NEVER = Number.POSITIVE_INFINITY;

export class MessageLoop {
  /** Its blocks go no further for now. This depends only on the messages so far, never on how often they are called. */
  bound: Time = 0;
  /** Nothing more will happen in it, so its blocks end at `bound`. */
  spent = false;
  /** It ends because the run does. */
  expired = false;
  private readonly inner: Edge[];
  private readonly outer: Edge[];
  /** Longer than any way round. */
  private readonly span: Time;

  constructor(private readonly members: readonly Node[]) {
    const edges = members.flatMap(({ inbox }) => inbox.edges);
    const inside = new Set(members);
    this.inner = edges.filter(({ outlet }) => inside.has(outlet.node));
    this.outer = edges.filter(({ outlet }) => !inside.has(outlet.node));
    this.span = this.inner.reduce((sum, { outlet, latency }) => sum + outlet.latency + latency, 1);
    for (const member of members) member.loop = this;
  }

  update(): void {
    if (this.spent) return;
    const { endTime, stopping } = this.members[0].host;
    let [latest, next, fed] = [0, NEVER, NEVER];
    for (const edge of this.inner) {
      latest = Math.max(latest, edge.outlet.latest + edge.latency);
      next = Math.min(next, edge.next);
    }
    for (const edge of this.outer) {
      const { horizon, endTime: closed } = edge.outlet;
      latest = Math.max(latest, Math.min(horizon, closed) + edge.latency);
      fed = Math.min(fed, edge.next, horizon + edge.latency);
    }
    this.bound = Math.min(latest + this.span, endTime);
    this.spent = fed >= endTime && (next >= endTime || stopping);
    this.expired = stopping || this.bound === endTime;
  }
}
