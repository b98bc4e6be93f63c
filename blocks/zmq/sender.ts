/** Hands messages to a socket as fast as it takes them. */
import { setTimeout as sleep } from "node:timers/promises";
import type { Push, XPublisher } from "zeromq";
import { messageOf } from "../../core/block/index.ts";
import { attach, HELD, loadZeromq, type SocketOptions } from "./socket.ts";

export interface SendOptions extends SocketOptions {
  readonly lossless: boolean;
  /** `pub` waits for slow subscribers, though not for a first one. */
  readonly patient?: boolean;
}

/** How long a run that is stopping waits for a peer that takes nothing. */
const PATIENCE_MS = 1000;
/**
 * Over ipc://, a receiver whose queue is full drops what the kernel still holds when the sender hangs up. So the sender
 * waits this long for the receiver to hang up first.
 */
const IPC_GRACE_MS = 5000;

export class Sender {
  private readonly messages: Buffer[] = [];
  private sending = false;
  private sentAt = performance.now();
  private failure: unknown;
  /** Counted only over ipc://. */
  private peers = 0;
  /** Settles when there is someone to send to. */
  private ready: Promise<unknown> = Promise.resolve();

  private constructor(
    private readonly socket: XPublisher | Push,
    private readonly options: SendOptions,
    private readonly wake: () => void,
  ) {}

  static async open(options: SendOptions, wake: () => void): Promise<Sender> {
    const zeromq = await loadZeromq();
    const { queue, lossless } = options;
    // With `immediate`, nothing counts as sent while there is no peer.
    const settings = { sendHighWaterMark: queue, immediate: true, linger: 0 };
    const socket =
      options.socket === "pub"
        ? new zeromq.XPublisher({ ...settings, noDrop: lossless || options.patient === true })
        : new zeromq.Push(settings);
    const sender = new Sender(socket, options, wake);
    if (options.address.startsWith("ipc:")) {
      socket.events.on(options.bind ? "accept" : "connect", () => sender.peers++);
      socket.events.on("disconnect", () => sender.peers--);
    }
    await attach(socket, options);
    if (socket instanceof zeromq.XPublisher) sender.watch(socket);
    return sender;
  }

  get waiting(): number {
    if (this.failure) throw new Error(`cannot send to ${this.options.address}: ${messageOf(this.failure)}.`);
    return this.messages.length;
  }

  get full(): boolean {
    return this.waiting >= HELD;
  }

  send(message: Buffer): void {
    this.messages.push(message);
    if (!this.sending) void this.pump();
  }

  /** Waits for a slow peer, but not for long once `hurried`. Says how many messages were left. */
  async close(hurried: () => boolean): Promise<number> {
    while (this.sending && !(hurried() && performance.now() - this.sentAt > PATIENCE_MS)) await sleep(2);
    const reliable = this.options.socket === "push" || this.options.lossless;
    const grace = (): number => (hurried() ? PATIENCE_MS : IPC_GRACE_MS);
    if (reliable) {
      do await sleep(2);
      while (this.peers > 0 && performance.now() - this.sentAt < grace());
    }
    // What ZeroMQ has taken goes out in the background, and the process waits for that as it exits.
    this.socket.linger = reliable && !hurried() ? -1 : PATIENCE_MS;
    this.socket.close();
    return this.messages.length;
  }

  /** Reads the subscriptions, which would pile up otherwise. A lossless sink waits for one to its topic. */
  private watch(socket: XPublisher): void {
    const subscribed = new Promise<void>((resolve) => {
      const listen = async (): Promise<void> => {
        for await (const [note] of socket) {
          if (note[0] === 1 && this.options.topic.startsWith(note.toString("utf8", 1))) resolve();
        }
      };
      listen().catch(() => {});
    });
    if (this.options.lossless) this.ready = subscribed;
  }

  private async pump(): Promise<void> {
    const { socket, messages, options } = this;
    this.sending = true;
    await this.ready;
    while (messages.length > 0 && !socket.closed && !this.failure) {
      try {
        await socket.send(options.topic ? [options.topic, messages[0]] : messages[0]);
        messages.shift();
        this.sentAt = performance.now();
        this.wake();
      } catch (error) {
        // A publisher that may not drop refuses while its queue is full.
        if ((error as NodeJS.ErrnoException).code === "EAGAIN") await sleep(1);
        else this.failure = error;
      }
    }
    this.sending = false;
  }
}
