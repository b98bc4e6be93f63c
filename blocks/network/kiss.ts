import { defineBlock, integer, message, toBytes } from "../../core/block/index.ts";
import { FRAME_FIELDS, FRAMES_IN, toFrame } from "../coding/index.ts";
import { Losses } from "../message/index.ts";
import { framed, Unframer } from "./framing.ts";

export const encoder = defineBlock({
  type: "kiss.encoder",
  summary: "Wraps each message's bytes as a KISS data frame, as a TNC does.",
  description: "A message's `port` picks the TNC's radio. For TCP, `framing: kiss` on `tcp.sink` does the same.",
  inputs: { in: FRAMES_IN },
  outputs: { out: message(FRAME_FIELDS, { open: true }) },
  create: (_, { outputs: { out } }) => ({
    on: {
      in: (value, time) =>
        out.emit({ ...value, ...toFrame(framed(toBytes(value.hex, "hex"), "kiss", value.port)) }, time),
    },
  }),
});

export const decoder = defineBlock({
  type: "kiss.decoder",
  summary: "Finds the KISS data frames in a stream of bytes, such as a .kiss file.",
  description: "Commands that set a TNC up are passed over. A damaged frame is dropped, with a warning.",
  inputs: { in: "byte" },
  outputs: { out: message({ ...FRAME_FIELDS, port: integer() }) },
  create(_, { inputs: { in: input }, outputs: { out }, warn }) {
    const losses = new Losses(warn);
    const unframer = new Unframer("kiss", (why) => losses.add("messages_dropped", why));
    return {
      process({ in: x }) {
        for (let from = 0, end = 0; from < x.length; from = end) {
          end = x.indexOf(0xc0, from) + 1 || x.length;
          for (const { bytes, port = 0 } of unframer.push(Buffer.from(x.subarray(from, end))))
            out.emit({ ...toFrame(bytes), port }, input.timeAt(end - 1));
        }
      },
      flush() {
        if (unframer.held > 0) losses.add("messages_dropped", "the stream ends within a KISS frame, which is dropped.");
      },
      summary: () => losses.figures,
    };
  },
});
