/** One block in a running graph: its ports, its instance and its place in time. */
import {
  type AnyInstance,
  type BlockContext,
  isMessage,
  type Message,
  type Random,
  type Samples,
  type Time,
  toTime,
} from "../block/index.ts";
import type { GraphBlock } from "../graph/index.ts";
import { Inbox } from "./inbox.ts";
import { Outlet } from "./outlet.ts";
import type { Reader } from "./reader.ts";
import { Writer } from "./writer.ts";

/** What the nodes of a run share. */
export interface Host {
  readonly seed: number;
  readonly random: Random;
  readonly chunk: number;
  /** Sources end here. */
  endTime: Time;
  /** Sources wait here, in a run that is paced or paused. */
  paceTime: Time;
  stopping: boolean;
  event(node: Node, name: string, fields: Message, time: Time): void;
  warn(path: string, text: string): void;
  wake(): void;
}

export class Node {
  readonly readers: Reader[] = [];
  readonly writers: Writer[] = [];
  readonly outlets: Outlet[] = [];
  readonly inbox = new Inbox();
  readonly interpolation: number;
  readonly decimation: number;
  /** The arguments of `process`, filled anew for each call. */
  readonly inputArrays: Record<string, Samples> = {};
  readonly outputArrays: Record<string, Samples> = {};
  instance: AnyInstance = {};
  params: Record<string, unknown>;
  /** The least room a call needs on each output. */
  frame = 1;
  /** Nothing it emits or publishes later is earlier than this. */
  horizon: Time = 0;
  /** When a source of messages is next due. */
  tickTime: Time = 0;
  /** Message queues of its own that are at their limit. */
  fullEdges = 0;
  /** Its events pile up behind those of a slower block. */
  throttled = false;
  /** Milliseconds within which to call it again, while it waits for the outside world. */
  waiting: number | undefined;
  /** What was on offer when `work` last did nothing. It is not called with the same again. */
  idleOffer = -1;
  finishing = false;
  done = false;
  /** While the run is profiled: milliseconds spent in it, its turns, and the sum of its buffer's fill after each. */
  busy = 0;
  turns = 0;
  fillSum = 0;

  constructor(
    readonly block: GraphBlock,
    readonly order: number,
    readonly host: Host,
  ) {
    this.params = block.params;
    this.interpolation = block.plan.interpolation ?? 1;
    this.decimation = block.plan.decimation ?? 1;
    for (const [name, spec] of Object.entries(block.outputs)) {
      if (isMessage(spec)) this.outlets.push(new Outlet(this, name, toTime(block.plan.latency ?? 0)));
      else this.writers.push(new Writer(this, name, block.outputTypes[name], block.rate));
    }
  }

  get hasStreams(): boolean {
    return this.readers.length + this.writers.length > 0;
  }

  /** It makes samples or messages of its own accord. */
  get isSource(): boolean {
    return this.readers.length === 0 && (this.writers.length > 0 || this.instance.tick !== undefined);
  }

  /** The nodes that feed it. */
  producers(): Node[] {
    return [...this.readers.map(({ writer }) => writer.node), ...this.inbox.edges.map(({ outlet }) => outlet.node)];
  }

  /** Makes the instance, once the ports are wired. */
  create(): void {
    const instance = this.block.definition.create(this.params, this.context());
    if (this.hasStreams && !instance.process && !instance.work) throw new Error("it has neither process nor work.");
    this.instance = instance;
    this.inbox.attach(instance);
    this.frame = instance.frame ?? (instance.work ? 1 : this.interpolation);
    for (const reader of this.readers) {
      reader.history = instance.history ?? 0;
      reader.lookahead = instance.lookahead ?? this.decimation;
    }
  }

  /** Tells its consumers that it has dealt with everything before `time`. True if that is news. */
  advance(time: Time): boolean {
    const horizon = this.instance.horizon ? Math.min(time, this.instance.horizon()) : time;
    if (horizon <= this.horizon) return false;
    this.horizon = horizon;
    for (const outlet of this.outlets) outlet.advance(horizon);
    return true;
  }

  /** The inputs have ended at `time`. */
  finish(time: Time): void {
    this.instance.flush?.(Math.max(time, this.horizon));
    this.advance(time);
    this.retire();
  }

  /** Ends it without another call. */
  retire(): void {
    if (this.done) return;
    this.done = true;
    this.waiting = undefined;
    for (const reader of this.readers) reader.detach();
    for (const edge of this.inbox.edges) edge.detach();
    for (const writer of this.writers) writer.closed = true;
    for (const outlet of this.outlets) outlet.close(this.horizon);
  }

  private context(): BlockContext<unknown, unknown> {
    const { block, host } = this;
    const named = (ports: readonly { name: string }[]): object =>
      Object.fromEntries(ports.map((port) => [port.name, port]));
    const messageInputs = Object.keys(block.inputs).filter((name) => isMessage(block.inputs[name]));
    let random: Random | undefined;
    return {
      path: block.path,
      inputs: { ...named(this.readers), ...Object.fromEntries(messageInputs.map((n) => [n, this.inbox.port(n)])) },
      outputs: named([...this.writers, ...this.outlets]),
      get random(): Random {
        random ??= host.random.fork(block.path);
        return random;
      },
      seed: host.seed,
      binding: block.binding,
      get stopping(): boolean {
        return host.stopping;
      },
      event: (name, fields, time) => host.event(this, name, fields, time),
      warn: (text) => host.warn(block.path, text),
      finish: () => {
        this.finishing = true;
        host.wake();
      },
      wait: (ms = 50) => {
        this.waiting = ms;
      },
      wake: () => host.wake(),
    };
  }
}
