/** Receives samples and tags from a ZeroMQ socket, as GNU Radio's SUB and PULL sources do. */
import { ANY, boolean, choice, defineBlock, messageOf, number, optional } from "../../core/block/index.ts";
import { typesOfFormat } from "../file/index.ts";
import { Receiver } from "./receiver.ts";
import { checkOptions, SOCKET_PARAMS } from "./socket.ts";
import { Unpacker } from "./unpacker.ts";

export default defineBlock({
  type: "zmq.source",
  summary: "Receives a stream over ZeroMQ, from iqflow or GNU Radio.",
  description: "On `sub` with `tags`, dropped messages become zeros and a `gap` tag. See [zeromq.md](zeromq.md).",
  params: {
    ...SOCKET_PARAMS,
    socket: choice(["sub", "pull"], { default: "sub", description: "To match the sender's `pub` or `push`." }),
    rate: number({ unit: "Hz", exclusiveMinimum: 0, description: "Sample rate, which messages do not carry." }),
    bind: boolean({ default: false, description: "Listens at the address, rather than connecting to it." }),
    ends: boolean({ default: true, description: "Ends at a message without samples, which zmq.sink sends last." }),
    timeout: optional(
      number({ unit: "s", exclusiveMinimum: 0, description: "Ends after this much silence, once samples have come." }),
    ),
  },
  outputs: { out: ANY },
  example: { address: "tcp://127.0.0.1:5555", rate: "1 MHz", tags: true },
  ports: ({ format }) => ({ outputs: { out: typesOfFormat(format) } }),
  plan(params) {
    checkOptions(params);
    return { rate: params.rate };
  },
  create(params, { outputs: { out }, warn, wait, wake, finish }) {
    const unpacker = new Unpacker(params, out, warn);
    const patience = 1000 * (params.timeout ?? Number.POSITIVE_INFINITY);
    let receiver: Receiver | undefined;
    let failure: Error | undefined;

    /** False if there is no message to go on with. */
    function load(from: Receiver, offset: number): boolean {
      try {
        const parts = from.next();
        if (parts ? unpacker.load(parts, offset) === 0 && params.ends : from.silence() > patience) finish();
        else if (parts) return true;
        else if (offset === 0) wait(Math.min(patience / 4, 100));
      } catch (error) {
        failure = new Error(`a message from ${params.address}: ${messageOf(error)}`);
      }
      return false;
    }

    return {
      async start() {
        receiver = await Receiver.open(params, wake);
      },
      work() {
        let count = 0;
        while (receiver && !failure && count < out.count && (!unpacker.empty || load(receiver, count))) {
          count += unpacker.drain(count);
        }
        // The samples before a bad message go out first.
        if (failure && count === 0) throw failure;
        out.produce(count);
      },
      close: () => receiver?.close(),
      summary() {
        const figures = { lost_samples: unpacker.lost, nonfinite_read: unpacker.check.count };
        return Object.fromEntries(Object.entries(figures).filter(([, count]) => count > 0));
      },
    };
  },
});
