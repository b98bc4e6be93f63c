/** A block's message inputs. Messages are delivered by time, then by the order of the connections. */
import type { AnyInstance, Message, MessageInput, Time } from "../block/index.ts";
import type { Edge } from "./outlet.ts";

type Handler = (value: Message, time: Time) => void;

interface Route {
  readonly edge: Edge;
  handler: Handler;
}

const NEVER = Number.POSITIVE_INFINITY;

export class Inbox {
  readonly edges: Edge[] = [];
  /** The time of the last message delivered at its sample. */
  last: Time = 0;
  private readonly ordered: Route[] = [];
  private readonly ahead: Route[] = [];

  /** A block that has asked to end gets no more messages. */
  constructor(private readonly owner: { readonly finishing: boolean; readonly fullEdges: number }) {}

  add(edge: Edge, ahead: boolean): void {
    this.edges.push(edge);
    (ahead ? this.ahead : this.ordered).push({ edge, handler: () => {} });
  }

  port(name: string): MessageInput {
    const edges = this.edges.filter(({ port }) => port === name);
    return {
      connected: edges.length > 0,
      get endTime(): Time {
        return endOf(edges);
      },
    };
  }

  attach({ on }: AnyInstance): void {
    for (const route of [...this.ordered, ...this.ahead]) {
      const handler = on?.[route.edge.port];
      if (!handler) throw new Error(`it has no handler on.${route.edge.port} for its message input.`);
      route.handler = handler;
    }
  }

  /** Every producer is known to be silent before this time, but for the messages that wait here. */
  horizon(): Time {
    let horizon = NEVER;
    for (const edge of this.edges) horizon = Math.min(horizon, edge.outlet.horizon + edge.latency);
    return horizon;
  }

  /** The time of the next message that acts at its sample. */
  next(): Time {
    let next = NEVER;
    for (const { edge } of this.ordered) next = Math.min(next, edge.next);
    return next;
  }

  /**
   * Delivers the messages up to and including `until` that nothing earlier can still overtake. If `pausing`, it stops
   * once one of the block's own queues is full.
   */
  deliver(until: Time, horizon: Time, pausing = false): boolean {
    const { ordered, owner } = this;
    const last = Math.min(until, this.edges.length === 1 ? NEVER : horizon - 1, Number.MAX_VALUE);
    for (let delivered = false; ; delivered = true) {
      let first = ordered[0];
      for (let i = 1; i < ordered.length; i++) if (ordered[i].edge.next < first.edge.next) first = ordered[i];
      if (first === undefined || first.edge.next > last || owner.finishing) return delivered;
      if (pausing && owner.fullEdges > 0) return delivered;
      this.last = first.edge.next;
      first.handler(first.edge.shift(), this.last);
    }
  }

  /** Delivers what has come on the `ahead` inputs before `time`. */
  deliverAhead(time: Time): boolean {
    let delivered = false;
    for (const { edge, handler } of this.ahead) {
      for (let next = edge.next; next < time; next = edge.next) {
        handler(edge.shift(), next);
        delivered = true;
      }
    }
    return delivered;
  }
}

/** When the last of the producers ended, or Infinity while any runs or a message waits. */
export function endOf(edges: readonly Edge[]): Time {
  let end = 0;
  for (const edge of edges) end = Math.max(end, edge.length > 0 ? NEVER : edge.outlet.endTime + edge.latency);
  return end;
}
