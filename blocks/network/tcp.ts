import type { Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import {
  ANY,
  boolean,
  choice,
  defineBlock,
  type Message,
  messageOf,
  optional,
  toBytes,
} from "../../core/block/index.ts";
import { Losses } from "../message/index.ts";
import { formatAddress } from "./address.ts";
import type { Connections, User } from "./connections.ts";
import { MOST_WAITING } from "./feed.ts";
import { FRAMINGS, framed, Unframer } from "./framing.ts";
import { Inbox, Packer, planSink, planSource, SOURCE, sinkPorts, sourcePorts, WIRE } from "./wire.ts";

/** Bytes of a stream that may wait for a slow peer before the graph does. */
const BACKLOG = 2 ** 18;
/** How long a run that is stopping waits for a peer that takes nothing. */
const PATIENCE_MS = 1000;

const FRAMING = choice(FRAMINGS, {
  default: "length",
  description:
    "How `packets` are told apart: by a 32-bit big-endian length before each, as KISS frames, or not at all.",
});
const LISTEN = "Listens at the address, rather than connecting to it.";

export const source = defineBlock({
  type: "tcp.source",
  summary: "Receives a stream or messages over TCP, as a client or a server. It also speaks KISS.",
  description: "See [network.md](network.md).",
  params: {
    ...WIRE,
    ...SOURCE,
    listen: boolean({ default: false, description: LISTEN }),
    framing: FRAMING,
    ends: optional(
      boolean({ description: "Ends when its peer hangs up. By default it does, unless it listens for packets." }),
    ),
  },
  outputs: { out: ANY },
  example: { address: 7356, rate: "1 MHz" },
  ports: sourcePorts,
  plan: planSource,
  create(params, context) {
    const connections = context.binding as Connections;
    const { packets, listen } = params;
    const ends = !listen || (params.ends ?? !packets);
    const inbox = new Inbox(params, context);
    const open = new Set<Socket>();

    function joined(socket: Socket): void {
      if (!packets && open.size > 0) {
        context.warn("a stream has one sender at a time, so a second one was turned away.");
        return void socket.destroy();
      }
      const dropped = (why: string): void => inbox.losses.add("messages_dropped", why);
      const unframer = new Unframer(packets ? params.framing : "none", dropped);
      open.add(socket);
      inbox.feed?.resynchronise();
      socket.on("data", (bytes) => {
        try {
          for (const packet of unframer.push(bytes)) inbox.add(packet);
        } catch (error) {
          if (ends) inbox.end(new Error(`from ${formatAddress(connections.address)}: ${messageOf(error)}`));
          else dropped(`a client was sent away: ${messageOf(error)}`);
          socket.destroy();
        }
        if (inbox.full) socket.pause();
      });
      socket.on("close", (broken) => {
        open.delete(socket);
        if (broken) context.warn("the connection broke, so the last of what was sent may be missing.");
        if (unframer.held > 0) dropped("the connection ended within a packet, which is dropped.");
        if (ends && open.size === 0) inbox.end();
      });
    }

    const user: User = { reads: true, joined, failed: (error) => inbox.end(error) };
    return {
      ...inbox.source(() => {
        if (!inbox.full) for (const socket of open) if (socket.isPaused()) socket.resume();
      }),
      start: () => connections.join(user),
      close: () => connections.leave(user),
    };
  },
});

export const sink = defineBlock({
  type: "tcp.sink",
  summary: "Sends a stream or messages over TCP, as a server or a client. It also speaks KISS.",
  description: "A stream waits for a peer, and for the slowest. See [network.md](network.md).",
  params: {
    ...WIRE,
    listen: boolean({ default: true, description: LISTEN }),
    framing: FRAMING,
    wait: boolean({
      default: false,
      description: "A server keeps `packets` until it has a client, in place of dropping them.",
    }),
  },
  inputs: { in: ANY },
  example: { address: 7356 },
  ports: sinkPorts,
  plan: planSink,
  create(params, context) {
    const connections = context.binding as Connections;
    const { sockets, address } = connections;
    const losses = new Losses(context.warn);
    /** Packets that wait for a peer. */
    const kept: Buffer[] = [];
    let keptBytes = 0;
    let failure: Error | undefined;
    let [gone, finished] = [false, false];
    let stoppingSince: number | undefined;

    const peers = (): Socket[] => [...sockets].filter(({ writable }) => writable);
    const backlog = (): number => Math.max(0, ...peers().map(({ writableLength }) => writableLength));
    const gaveUp = (): boolean => {
      if (context.stopping) stoppingSince ??= performance.now();
      return performance.now() - Number(stoppingSince) > PATIENCE_MS;
    };
    const user: User = {
      joined(socket) {
        for (const bytes of kept.splice(0)) socket.write(bytes);
        keptBytes = 0;
        socket.on("drain", context.wake).on("close", () => {
          if (!params.listen) gone = true;
          else if (!params.packets && !finished) context.warn("a client hung up before the stream's end.");
        });
        context.wake();
      },
      failed(error) {
        failure = error;
      },
    };

    function check(): void {
      if (failure) throw failure;
      if (gone) throw new Error(`cannot send to ${formatAddress(address)}: the other end hung up.`);
    }

    const common = {
      start: () => connections.join(user),
      async close() {
        while ((kept.length > 0 || backlog() > 0) && !failure && !gone && !gaveUp()) await sleep(2);
        const left = kept.length + backlog();
        connections.leave(user);
        finished = true;
        if (left > 0 && params.packets && params.listen && context.stopping)
          context.warn("the last messages had not been taken when the run stopped.");
        else if (left > 0)
          throw failure ?? new Error(`nothing at ${formatAddress(address)} took the last that was sent.`);
      },
      summary: () => losses.figures,
    };
    if (params.packets) {
      const take = ({ hex, port }: Message): void => {
        check();
        const bytes = framed(toBytes(hex, "hex"), params.framing, port);
        const alone = peers().length === 0;
        if (alone && params.listen && !params.wait)
          losses.add("messages_dropped", 'messages are dropped while there is no client. See "wait".');
        else if (alone && keptBytes < MOST_WAITING) keptBytes += kept[kept.push(bytes) - 1].length + 256;
        else if (alone || backlog() > MOST_WAITING)
          losses.add("messages_dropped", "messages come faster than they are taken, and are dropped.");
        for (const socket of peers()) if (socket.writableLength <= MOST_WAITING) socket.write(bytes);
      };
      return { ...common, on: { in: take } };
    }
    const { in: input } = context.inputs;
    const packer = new Packer(params, input, context.warn);
    return {
      ...common,
      work() {
        if (input.count === 0) return;
        check();
        if (peers().length > 0 && backlog() < BACKLOG) {
          const bytes = packer.take();
          for (const socket of peers()) socket.write(bytes);
        } else if (gaveUp()) throw new Error(`nothing at ${formatAddress(address)} took the last samples.`);
        else context.wait(50);
      },
    };
  },
});
