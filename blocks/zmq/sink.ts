/** Sends samples and tags to a ZeroMQ socket, as GNU Radio's PUB and PUSH sinks do. */
import { ANY, boolean, choice, defineBlock } from "../../core/block/index.ts";
import { typesOfFormat } from "../file/index.ts";
import { formatHeader } from "./header.ts";
import { Sender } from "./sender.ts";
import { checkOptions, SOCKET_PARAMS, wireOf } from "./socket.ts";

export default defineBlock({
  type: "zmq.sink",
  summary: "Sends a stream over ZeroMQ, to iqflow or GNU Radio.",
  description:
    "`push` waits for its peer and loses nothing. `pub` drops what no subscriber is ready for, unless `lossless`. " +
    "See [zeromq.md](zeromq.md).",
  params: {
    ...SOCKET_PARAMS,
    socket: choice(["pub", "push"], { default: "pub", description: "To match the receiver's `sub` or `pull`." }),
    bind: boolean({ default: true, description: "Listens at the address, rather than connecting to it." }),
    lossless: boolean({ default: false, description: "`pub` waits for a first subscriber, and for slow ones." }),
  },
  inputs: { in: ANY },
  example: { address: "tcp://127.0.0.1:5555", tags: true },
  ports: ({ format }) => ({ inputs: { in: typesOfFormat(format) } }),
  plan(params) {
    checkOptions(params);
    return {};
  },
  create(params, context) {
    const { in: input } = context.inputs;
    const { codec } = wireOf(params, input.type);
    let sender: Sender | undefined;

    function messageOf(count: number): Buffer {
      codec.encode(0, count, input.samples, 0);
      const header = params.tags ? [formatHeader(input.index, input.tags(count), context.warn)] : [];
      return Buffer.concat([...header, codec.pack(count)]);
    }

    return {
      async start() {
        sender = await Sender.open(params, context.wake);
      },
      work() {
        const count = Math.min(input.count, codec.frames);
        if (count > 0 && sender?.full) context.wait();
        else if (count > 0) {
          sender?.send(messageOf(count));
          input.consume(count);
        }
      },
      // A message without samples marks the end. GNU Radio passes over it.
      flush: () => sender?.send(messageOf(0)),
      async close() {
        if (codec.clipped > 0) context.warn(`${codec.clipped} values beyond ±1 were clipped.`);
        const left = await sender?.close(() => context.stopping);
        if (left) throw new Error(`nothing at ${params.address} took the last samples.`);
      },
    };
  },
});
