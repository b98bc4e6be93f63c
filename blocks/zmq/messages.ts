/** Messages over ZeroMQ, as GNU Radio's message blocks send them: one serialised value each. */
import {
  boolean,
  choice,
  defineBlock,
  isRecord,
  type Message,
  message,
  messageOf,
  number,
  optional,
  toBytes,
  withBytesAs,
} from "../../core/block/index.ts";
import { PmtReader, toPdu, toPmt } from "../gnuradio/index.ts";
import { Losses, tickOf } from "../message/index.ts";
import { Receiver } from "./receiver.ts";
import { Sender } from "./sender.ts";
import { checkOptions, SOCKET_PARAMS } from "./socket.ts";

const { address, topic, queue } = SOCKET_PARAMS;
const BIND = "Listens at the address, rather than connecting to it.";
/** Messages that may wait for a slow peer, beyond ZeroMQ's own queue. */
const MOST_WAITING = 2 ** 16;

/** A PDU is a pair of fields and a vector. */
function fromValue(value: unknown): Message {
  if (Array.isArray(value) && value.length === 2) {
    const [first, second] = value;
    const fields = first ?? {};
    if (ArrayBuffer.isView(second) && isRecord(fields))
      return { ...fields, [second instanceof Uint8Array ? "payload" : "samples"]: second };
    if (typeof first === "string") return { [first]: second };
  }
  return isRecord(value) && !ArrayBuffer.isView(value) ? value : { value };
}

function serialised(value: Message): Buffer {
  const { payload, ...fields } = withBytesAs("payload", value);
  if (payload !== undefined) return toPdu(fields, toBytes(payload, "payload"));
  const { samples, ...others } = fields;
  return ArrayBuffer.isView(samples) ? toPdu(others, samples) : toPmt(fields);
}

export const messageSource = defineBlock({
  type: "zmq.message_source",
  summary: "Receives messages over ZeroMQ, from iqflow or GNU Radio.",
  description:
    "Each gets the time at which it comes. [zeromq.md](zeromq.md#messages) says what becomes of PDUs and pairs.",
  params: {
    address,
    socket: choice(["sub", "pull"], { default: "sub", description: "To match the sender's `pub` or `push`." }),
    bind: boolean({ default: false, description: BIND }),
    timeout: optional(
      number({ unit: "s", exclusiveMinimum: 0, description: "Ends after this much silence, once a message has come." }),
    ),
    topic,
    queue,
  },
  outputs: { out: message({}, { open: true }) },
  example: { address: "tcp://127.0.0.1:5556" },
  plan(params) {
    checkOptions(params);
    return {};
  },
  create(params, context) {
    const losses = new Losses(context.warn);
    let receiver: Receiver | undefined;

    function next(): Message | undefined {
      for (let parts = receiver?.next(); parts; parts = receiver?.next()) {
        const bytes = parts[parts.length - 1];
        try {
          const reader = new PmtReader(bytes);
          const value = reader.read();
          if (reader.at === bytes.length) return fromValue(value);
        } catch {
          // It is told below.
        }
        losses.add(
          "messages_dropped",
          "messages that are not one of GNU Radio's serialised values are dropped. A stream needs zmq.source.",
        );
      }
      return undefined;
    }

    const over = (): boolean => Number(receiver?.silence()) > 1000 * Number(params.timeout);
    return {
      async start() {
        receiver = await Receiver.open(params, context.wake);
      },
      tick: tickOf({ next, over }, context.outputs.out, context),
      close: () => receiver?.close(),
      summary: () => losses.figures,
    };
  },
});

export const messageSink = defineBlock({
  type: "zmq.message_sink",
  summary: "Sends messages over ZeroMQ, to iqflow or GNU Radio.",
  description: "One with bytes or `samples` goes as a PDU, and any other as a dictionary.",
  params: {
    address,
    socket: choice(["pub", "push"], { default: "pub", description: "To match the receiver's `sub` or `pull`." }),
    bind: boolean({ default: true, description: BIND }),
    lossless: boolean({
      default: false,
      description: "`pub` waits for a first subscriber. It always waits for slow ones.",
    }),
    topic,
    queue,
  },
  inputs: { in: message({}) },
  example: { address: "tcp://127.0.0.1:5556" },
  plan(params) {
    checkOptions(params);
    return {};
  },
  create(params, context) {
    const losses = new Losses(context.warn);
    let sender: Sender | undefined;
    return {
      async start() {
        sender = await Sender.open({ ...params, patient: true }, context.wake);
      },
      on: {
        in(value) {
          if (Number(sender?.waiting) >= MOST_WAITING)
            return losses.add("messages_dropped", `${MOST_WAITING} messages wait for the peer. More are dropped.`);
          try {
            sender?.send(serialised(value));
          } catch (error) {
            losses.add("messages_dropped", `a message is dropped: ${messageOf(error)}`);
          }
        },
      },
      async close() {
        if (await sender?.close(() => context.stopping))
          throw new Error(`nothing at ${params.address} took the last messages.`);
      },
      summary: () => losses.figures,
    };
  },
});
