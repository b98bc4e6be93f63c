/** A thread's traffic with the others. */
import { receiveMessageOnPort } from "node:worker_threads";
import { messageOf, type Time } from "../../block/index.ts";
import type { Endpoint, Graph, GraphBlock } from "../../graph/index.ts";
import type { Frontier } from "../engine.ts";
import { RunError } from "../failure.ts";
import { type Host, Node } from "../node.ts";
import type { Outlet } from "../outlet.ts";
import { Writer } from "../writer.ts";
import { BELL_BYTES, type Layout, type Link, type Peer } from "./layout.ts";
import {
  type Desk,
  type End,
  messageReceiver,
  messageSender,
  type Receiver,
  streamReceiver,
  streamSender,
} from "./links.ts";
import { Mailbox } from "./mailbox.ts";

/** Waking a sleeping thread costs more than most waits last. */
const LINGER_MS = 0.5;
/** After this many in vain, the other thread may well need this very core, so only one wait in `RETRY` lingers. */
const [PATIENCE, RETRY] = [4, 16];

/** The traffic with one other thread. */
class Route implements Desk {
  readonly out: Float64Array;
  readonly in: Float64Array;
  readonly parcel: unknown[] = [];
  readonly senders: End[] = [];
  readonly receivers = new Map<number, Receiver>();
  readonly outbox: Mailbox;
  readonly inbox: Mailbox;
  /** The outgoing row has changed since it was posted. */
  private changed = false;

  constructor(
    private readonly peer: Peer,
    private readonly bell: Int32Array,
    private readonly pathOf: (link: number) => string | undefined,
  ) {
    this.outbox = new Mailbox(peer.outgoing);
    this.inbox = new Mailbox(peer.incoming);
    this.out = this.outbox.row;
    this.in = this.inbox.row;
  }

  /** True if anything moved, or is left to do. */
  trade(): boolean {
    const { unread } = this.inbox;
    // A letter is posted after its parcel, so what a letter speaks of is there.
    if (unread && this.inbox.take()) this.unpack();
    for (const end of this.senders) if (end.pump()) this.changed = true;
    for (const end of this.receivers.values()) if (end.pump()) this.changed = true;
    if (!this.changed) return unread;
    if (this.parcel.length > 0) this.ship();
    if (this.outbox.post()) {
      this.changed = false;
      Atomics.add(this.bell, 0, 1);
      Atomics.notify(this.bell, 0);
    }
    return true;
  }

  private unpack(): void {
    for (let got = receiveMessageOnPort(this.peer.port); got; got = receiveMessageOnPort(this.peer.port)) {
      const parcel: unknown[] = got.message;
      for (let i = 0; i < parcel.length; i += 3) {
        this.receivers.get(parcel[i] as number)?.accept(parcel[i + 1], parcel[i + 2] as Time);
      }
    }
  }

  private ship(): void {
    const { parcel } = this;
    try {
      this.peer.port.postMessage(parcel);
    } catch {
      for (let i = 0; i < parcel.length; i += 3) {
        try {
          structuredClone(parcel[i + 1]);
        } catch (error) {
          const reason = `a message or tag that goes to another thread must be plain data, but ${messageOf(error)}`;
          throw new RunError(reason, this.pathOf(parcel[i] as number));
        }
      }
    }
    parcel.length = 0;
  }
}

export class Exchange implements Frontier {
  readonly standIns: Node[] = [];
  private readonly routes: Route[] = [];
  private readonly byThread = new Map<number, Route>();
  private readonly byOutput = new Map<GraphBlock, Node[]>();
  private readonly bell: Int32Array;
  /** The bell's count when the mail was last fetched. */
  private rung = 0;
  private listening = false;
  /** Waits since mail last came while it lingered. */
  private misses = 0;

  constructor(
    private readonly graph: Graph,
    private readonly layout: Layout,
    private readonly host: Host,
  ) {
    const bellOf = (thread: number): Int32Array => new Int32Array(layout.bells, thread * BELL_BYTES, 1);
    const pathOf = (id: number): string | undefined =>
      graph.blocks[layout.links.find((link) => link.id === id)?.order ?? -1]?.path;
    this.bell = bellOf(layout.thread);
    for (const peer of layout.peers) this.byThread.set(peer.thread, new Route(peer, bellOf(peer.thread), pathOf));
    this.routes.push(...this.byThread.values());
    for (const link of layout.links.filter(({ to }) => to === layout.thread)) {
      const standIn = this.standIn(link);
      const route = this.byThread.get(link.from) as Route;
      route.receivers.set(link.id, (link.ring ? streamReceiver : messageReceiver)(link, route, standIn));
      const block = graph.blocks[link.order];
      this.byOutput.set(block, [...(this.byOutput.get(block) ?? []), standIn]);
      this.standIns.push(standIn);
    }
  }

  standInFor({ block, port }: Endpoint): Node {
    return this.byOutput.get(block)?.find((node) => port in node.block.outputs) as Node;
  }

  attach(outputOf: (from: Endpoint) => Writer | Outlet): void {
    for (const link of this.layout.links.filter(({ from }) => from === this.layout.thread)) {
      const output = outputOf({ block: this.graph.blocks[link.order], port: link.port });
      const [route, consumer] = [this.byThread.get(link.to) as Route, this.standIn(link)];
      if (output instanceof Writer) route.senders.push(streamSender(link, route, output, consumer));
      else route.senders.push(messageSender(link, route, output, consumer));
    }
  }

  trade(): boolean {
    this.rung = Atomics.load(this.bell, 0);
    let moved = false;
    for (const route of this.routes) if (route.trade()) moved = true;
    return moved;
  }

  linger(): boolean {
    if (this.routes.length === 0) return false;
    if (++this.misses > PATIENCE && this.misses % RETRY !== 0) return false;
    for (const until = performance.now() + LINGER_MS; performance.now() < until; ) {
      if (Atomics.load(this.bell, 0) === this.rung) continue;
      this.misses = 0;
      this.trade();
      return true;
    }
    return false;
  }

  listen(wake: () => void): void {
    if (this.listening) return;
    this.listening = true;
    const { waitAsync } = Atomics as unknown as { waitAsync(a: Int32Array, i: number, n: number): { value: unknown } };
    void Promise.resolve(waitAsync(this.bell, 0, this.rung).value).then(() => {
      this.listening = false;
      wake();
    });
  }

  tally(): [sent: number, taken: number][] {
    return Array.from({ length: this.layout.bells.byteLength / BELL_BYTES }, (_, thread) => {
      const route = this.byThread.get(thread);
      return [route?.outbox.letters ?? 0, route?.inbox.letters ?? 0];
    });
  }

  close(): void {
    Atomics.notify(this.bell, 0);
    for (const { port } of this.layout.peers) port.close();
  }

  /** A node with the link's one output. Messages arrive with the block's latency already added. */
  private standIn({ id, order, port, ring }: Link): Node {
    const block = this.graph.blocks[order];
    const only = { ...block, outputs: { [port]: block.outputs[port] }, plan: ring ? block.plan : {} };
    const node = new Node(only, order, this.host, id);
    node.original = order;
    return node;
  }
}
