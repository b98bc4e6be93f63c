import { createSocket, type Socket } from "node:dgram";
import { once } from "node:events";
import { isIPv6 } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import {
  ANY,
  boolean,
  choice,
  defineBlock,
  integer,
  type Message,
  toBytes,
  ValueError,
} from "../../core/block/index.ts";
import { Losses } from "../message/index.ts";
import { type Address, parseAddress, socketError } from "./address.ts";
import { MOST_WAITING } from "./feed.ts";
import { Inbox, Packer, planSink, planSource, SOURCE, sinkPorts, sourcePorts, WIRE } from "./wire.ts";

const MOST_DATAGRAM = 65507;
const SEQUENCE_BYTES = 8;
/** A datagram this many behind, or a gap of more seconds than this, is taken for a sender that has started again. */
const [MOST_LATE, MOST_GAP_SECONDS] = [64, 60];
/** Datagrams that a stream may have on their way out. */
const IN_FLIGHT = 64;

const HEADER = choice(["none", "sequence"], {
  default: "none",
  description: "`sequence` begins each datagram with a 64-bit count, as GNU Radio can, by which a loss is known.",
});

const socketFor = ({ host }: Address): Socket =>
  createSocket({ type: isIPv6(host) ? "udp6" : "udp4", recvBufferSize: 2 ** 22 });

export const source = defineBlock({
  type: "udp.source",
  summary: "Receives a stream, or a message for each datagram, over UDP.",
  description: "Only with a `header` can it know of datagrams that were lost on the way. See [network.md](network.md).",
  params: {
    ...WIRE,
    ...SOURCE,
    header: HEADER,
    ends: boolean({ default: true, description: "A stream ends at an empty datagram, which udp.sink sends last." }),
  },
  outputs: { out: ANY },
  example: { address: 7355, rate: "48 kHz", format: "ri16_le" },
  ports: sourcePorts,
  plan: planSource,
  create(params, context) {
    const address = parseAddress(params.address);
    const inbox = new Inbox(params, context);
    const { feed, losses } = inbox;
    let socket: Socket | undefined;
    let expected: bigint | undefined;
    let lastSamples = 0;

    /** False if the datagram is out of date. */
    function follow(sequence: bigint, samples: number): boolean {
      const missing = Number(sequence - (expected ?? sequence));
      if (missing < 0 && missing > -MOST_LATE && sequence > 1n) {
        losses.add("messages_dropped", "datagrams that come late or twice are dropped.");
        return false;
      }
      expected = sequence + 1n;
      const lost = missing * Math.max(samples, lastSamples);
      if (missing < 0 || lost > MOST_GAP_SECONDS * Number(params.rate)) {
        context.warn(
          'the sequence number jumped, as when the sender starts again, or sends no "header". It goes on without a gap.',
        );
      } else if (missing > 0 && feed) inbox.lose(lost, "datagrams were lost on the way.");
      else if (missing > 0) losses.add("messages_dropped", "datagrams were lost on the way.", missing);
      lastSamples = samples;
      return true;
    }

    function receive(datagram: Buffer): void {
      if (datagram.length === 0 && feed && params.ends && inbox.heard) inbox.end();
      if (datagram.length === 0) return;
      const skipped = params.header === "sequence" ? SEQUENCE_BYTES : 0;
      const samples = (datagram.length - skipped) / (feed?.sampleBytes ?? 1);
      if (samples < 0 || !Number.isInteger(samples)) {
        losses.add(
          "messages_dropped",
          'datagrams that are not whole samples are dropped. Are "format" and "header" right?',
        );
        return;
      }
      if (skipped > 0 && !follow(datagram.readBigUInt64LE(), samples)) return;
      if (!inbox.full) inbox.add({ bytes: datagram.subarray(skipped) });
      else if (feed) inbox.lose(samples, "datagrams came faster than the graph took them.");
      else losses.add("messages_dropped", "datagrams came faster than the graph took them, and are dropped.");
    }

    return {
      ...inbox.source(),
      async start() {
        socket = socketFor(address).on("message", receive);
        await once(socket.bind(address.port, address.host), "listening").catch((error) => {
          throw socketError("listen on", address, error);
        });
        socket.on("error", (error) => inbox.end(socketError("listen on", address, error)));
      },
      close: () => void socket?.close(),
    };
  },
});

export const sink = defineBlock({
  type: "udp.sink",
  summary: "Sends a stream, or each message as a datagram, over UDP.",
  description:
    "Nothing holds UDP back, so give a file or a simulation a `stream.throttle`. See [network.md](network.md).",
  params: {
    ...WIRE,
    header: HEADER,
    size: integer({
      default: 1472,
      minimum: 24,
      maximum: MOST_DATAGRAM,
      description: "The most bytes in a stream's datagram, with the header.",
    }),
  },
  inputs: { in: ANY },
  example: { address: 7355, header: "sequence" },
  ports: sinkPorts,
  plan(params) {
    if (parseAddress(params.address).host === "0.0.0.0") throw new ValueError("name the host to send to.", "address");
    return planSink(params);
  },
  create(params, context) {
    const address = parseAddress(params.address);
    const losses = new Losses(context.warn);
    const headerBytes = params.header === "sequence" ? SEQUENCE_BYTES : 0;
    let socket: Socket | undefined;
    let [sequence, flying, flyingBytes] = [0n, 0, 0];
    let failure: Error | undefined;

    function send(...parts: Uint8Array[]): void {
      if (failure) throw failure;
      flying++;
      flyingBytes += parts.at(-1)?.length ?? 0;
      socket?.send(parts, address.port, address.host, (error) => {
        if (error) failure ??= socketError("send to", address, error);
        flyingBytes -= parts.at(-1)?.length ?? 0;
        if (--flying === 0) context.wake();
      });
    }

    function sendNumbered(bytes: Uint8Array): void {
      const header = Buffer.alloc(headerBytes);
      if (headerBytes > 0) header.writeBigUInt64LE(++sequence);
      send(header, bytes);
    }

    const common = {
      start() {
        socket = socketFor(address).on("error", (error) => {
          failure ??= socketError("send to", address, error);
        });
        // Left to itself it would listen on every interface.
        if (address.host === "127.0.0.1" || address.host === "::1") socket.bind(0, address.host);
      },
      async close() {
        while (flying > 0 && !failure) await sleep(1);
        socket?.close();
        if (failure) throw failure;
      },
      summary: () => losses.figures,
    };
    if (params.packets) {
      const take = ({ hex }: Message): void => {
        const bytes = toBytes(hex, "hex");
        if (headerBytes + bytes.length > MOST_DATAGRAM)
          losses.add(
            "messages_dropped",
            `a datagram holds ${MOST_DATAGRAM} bytes at most. Longer messages are dropped.`,
          );
        else if (flyingBytes + 1024 * flying > MOST_WAITING)
          losses.add("messages_dropped", "messages come faster than they can be sent, and are dropped.");
        else sendNumbered(bytes);
      };
      return { ...common, on: { in: take } };
    }
    const packer = new Packer(params, context.inputs.in, context.warn);
    const samples = Math.floor((params.size - headerBytes) / packer.sampleBytes);
    return {
      ...common,
      lookahead: samples,
      work() {
        if (flying >= IN_FLIGHT) return context.wait();
        const bytes = packer.take(samples);
        const size = samples * packer.sampleBytes;
        for (let at = 0; at < bytes.length; at += size) sendNumbered(bytes.subarray(at, at + size));
      },
      flush: () => send(Buffer.alloc(0)),
    };
  },
});
