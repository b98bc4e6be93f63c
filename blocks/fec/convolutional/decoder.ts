import {
  type BlockInstance,
  boolean,
  defineBlock,
  type Samples,
  type StreamInput,
  type StreamOutput,
  ValueError,
} from "../../../core/block/index.ts";
import { bitsOf, bytesOf, eachPacket, packetPorts, softOf } from "../../coding/index.ts";
import { Scratch } from "../../stream/index.ts";
import { warnOfRest } from "../rest.ts";
import { CODE, Code } from "./code.ts";
import { EndlessDecoder, stretchOf } from "./endless.ts";
import { Viterbi } from "./viterbi.ts";

function asSoft(x: Samples, scratch: Scratch): Float32Array {
  return x instanceof Float32Array ? x : softOf(x, scratch.take(x.length));
}

/** It looks a stretch ahead, so that bit n leaves as the soft bits that it was coded into are taken. */
function endless(
  code: Code,
  align: boolean,
  input: StreamInput,
  out: StreamOutput,
): Pick<BlockInstance, "work" | "lookahead" | "frame" | "summary"> {
  const decoder = new EndlessDecoder(code, align);
  const { bits, reach } = stretchOf(code);
  const [steps, sent] = [code.steps, code.sent.length];
  const scratch = new Scratch();
  return {
    lookahead: reach + sent,
    frame: steps,
    work() {
      const ready = input.ended ? input.count : Math.min(input.count, Math.max(input.available - reach, 0));
      const count = steps * Math.floor(Math.min(ready / sent, out.count / steps));
      for (let done = 0; done < count; ) {
        const at = (out.index + done) % bits;
        const from = (done / steps) * sent;
        if (at === 0) decoder.decode(asSoft(input.samples.subarray(from, from + reach), scratch));
        const piece = decoder.bits.subarray(at, at + count - done);
        out.samples.set(piece, done);
        done += piece.length;
      }
      input.consume((count / steps) * sent);
      out.produce(count);
    },
    summary: (): Record<string, number> => (align ? { realignments: decoder.realigned } : {}),
  };
}

export default defineBlock({
  type: "convolutional.decoder",
  summary: "Decodes a convolutional code by the Viterbi algorithm, from soft or hard bits.",
  description:
    "A soft bit is positive for a 1, at any scale, and gains about 2 dB over a hard one. A packet's `soft` field is " +
    "used if it has one. Bit n of the output is data bit n; on an endless stream it comes up to 500 bits late.",
  params: {
    ...CODE,
    align: boolean({
      default: false,
      description:
        "Finds, and finds again, which coded bit of an endless stream is the first of a data bit. Use it after a demodulator.",
    }),
  },
  inputs: { in: ["real", "bit"] },
  outputs: { out: "bit" },
  example: { align: true },
  ports: packetPorts,
  plan(params) {
    const code = new Code(params);
    if (params.align && (params.packets || params.length))
      throw new ValueError("it is for endless streams, not blocks.", "align");
    if (params.packets) return {};
    if (params.length) return { interpolation: params.length, decimation: code.codedLength(params.length), cost: 4 };
    return { interpolation: code.steps, decimation: code.sent.length, hold: stretchOf(code).reach, cost: 4 };
  },
  create(params, context) {
    const code = new Code(params);
    const { length, packets } = params;
    if (!packets && !length) return endless(code, params.align, context.inputs.in, context.outputs.out);
    const viterbi = new Viterbi(code);
    if (!length) {
      return eachPacket(context, ({ bytes, soft }) => {
        let size = Math.floor((bytes.length * code.steps) / code.sent.length) + 1;
        while (size > 0 && code.codedLength(8 * size) > 8 * bytes.length) size--;
        const bits = new Uint8Array(8 * size);
        viterbi.decodeBlock(bits, soft ?? softOf(bitsOf(bytes)));
        return { bytes: bytesOf(bits) };
      });
    }
    const size = code.codedLength(length);
    const scratch = new Scratch();
    return {
      flush: warnOfRest(context.inputs.in, size, context.warn),
      process({ in: x }, { out: y }) {
        const soft = asSoft(x, scratch);
        for (let k = 0; k * length < y.length; k++) {
          viterbi.decodeBlock(y.subarray(k * length, (k + 1) * length), soft.subarray(k * size, (k + 1) * size));
        }
      },
    };
  },
});
