import { boolean, defineBlock } from "../../../core/block/index.ts";
import { bitsOf, bytesOf, eachPacket, packetPorts } from "../../coding/index.ts";
import { warnOfRest } from "../rest.ts";
import { CODE, Code, Encoder } from "./code.ts";

export default defineBlock({
  type: "convolutional.encoder",
  summary: "Adds a convolutional code for error correction (FEC), with puncturing.",
  description:
    "For each data bit it gives a bit for each polynomial, in their order. The default is the K = 7, rate 1/2 code of " +
    "DVB; that of CCSDS is `[171, -133]`. Zeros fill a packet's last byte.",
  params: {
    ...CODE,
    drain: boolean({
      default: true,
      description: "Ends an endless stream with K − 1 zeros, which protect its last bits.",
    }),
  },
  inputs: { in: "bit" },
  outputs: { out: "bit" },
  example: { puncture: "3/4" },
  ports: packetPorts,
  plan(params) {
    const code = new Code(params);
    if (params.packets) return {};
    if (params.length) return { decimation: params.length, interpolation: code.codedLength(params.length) };
    return {
      decimation: code.steps,
      interpolation: code.sent.length,
      drain: params.drain ? code.tail + code.steps - 1 : 0,
    };
  },
  create(params, context) {
    const code = new Code(params);
    const encoder = new Encoder(code);
    if (params.packets) {
      return eachPacket(context, ({ bytes }) => {
        const coded = new Uint8Array(code.codedLength(8 * bytes.length));
        encoder.encodeBlock(coded, bitsOf(bytes));
        return { bytes: bytesOf(coded) };
      });
    }
    const { length } = params;
    if (!length) return { process: ({ in: x }, { out: y }) => encoder.encode(y, x) };
    const size = code.codedLength(length);
    return {
      flush: warnOfRest(context.inputs.in, length, context.warn),
      process({ in: x }, { out: y }) {
        for (let k = 0; k * length < x.length; k++)
          encoder.encodeBlock(y.subarray(k * size), x.subarray(k * length, (k + 1) * length));
      },
    };
  },
});
