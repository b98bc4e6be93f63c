import {
  boolean,
  choice,
  defineBlock,
  either,
  integer,
  object,
  optional,
  ValueError,
  type Values,
} from "../../../core/block/index.ts";
import { eachPacket, PACKETS, packetPorts } from "../../coding/index.ts";
import { warnOfRest } from "../rest.ts";
import { Codec, type Definition } from "./codec.ts";
import { ORDER } from "./field.ts";

const CCSDS = { parity: 32, polynomial: 0x187, first_root: 112, root_step: 11, dual_basis: true };
const CODES = {
  ccsds: CCSDS,
  ccsds_conventional: { ...CCSDS, dual_basis: false },
  dvb: { parity: 16, polynomial: 0x11d, first_root: 0, root_step: 1, dual_basis: false },
};

const PARAMS = {
  code: either(
    choice(["ccsds", "ccsds_conventional", "dvb"]),
    object({
      parity: integer({ minimum: 2, maximum: 128, description: "Parity bytes in a word." }),
      polynomial: integer({ default: 0x11d, minimum: 0x100, maximum: 0x1ff, description: "Of the field." }),
      first_root: integer({ default: 0, minimum: 0, maximum: 254, description: "libfec's fcr." }),
      root_step: integer({ default: 1, minimum: 1, maximum: 254, description: "libfec's prim." }),
      dual_basis: boolean({ default: false, description: "Bytes are in Berlekamp's basis." }),
    }),
    {
      default: "ccsds",
      description: "CCSDS has 32 parity bytes and DVB 16. Otherwise the roots are α^(root_step·(first_root + i)).",
    },
  ),
  length: optional(
    integer({
      minimum: 1,
      description: "Data bytes in each word of a stream: 188 for DVB, and by default as many as fit.",
    }),
  ),
  interleave: integer({
    default: 1,
    minimum: 1,
    maximum: 256,
    description: "Words whose bytes alternate in one block. A long packet gets as many as it needs.",
  }),
  packets: PACKETS,
};

/** The code, and the data bytes and all the bytes in a block of a stream. */
function shapeOf({ code: given, length, interleave, packets }: Values<typeof PARAMS>): {
  code: Definition;
  data: number;
  size: number;
} {
  const code = typeof given === "string" ? CODES[given] : given;
  const most = ORDER - code.parity;
  if (packets && length !== undefined) throw new ValueError("each packet is a block of its own length.", "length");
  if (Number(length) > most)
    throw new ValueError(`a word with ${code.parity} parity bytes has room for ${most}.`, "length");
  const data = (length ?? (given === "dvb" ? 188 : most)) * interleave;
  return { code, data, size: data + code.parity * interleave };
}

function checked(params: Values<typeof PARAMS>): ReturnType<typeof shapeOf> {
  const shape = shapeOf(params);
  new Codec(shape.code);
  return shape;
}

export const encoder = defineBlock({
  type: "reed_solomon.encoder",
  summary: "Adds Reed-Solomon parity bytes for error correction (FEC) after each block of bytes.",
  params: PARAMS,
  inputs: { in: "byte" },
  outputs: { out: "byte" },
  example: { code: "dvb" },
  ports: packetPorts,
  plan(params) {
    const { data, size } = checked(params);
    return params.packets ? {} : { decimation: data, interpolation: size };
  },
  create(params, context) {
    const { code, data, size } = shapeOf(params);
    const codec = new Codec(code);
    const encode = (block: Uint8Array, bytes: Uint8Array, words: number): Uint8Array => {
      block.set(bytes);
      for (let word = 0; word < words; word++) codec.encode(block, word, words);
      return block;
    };
    if (params.packets) {
      return eachPacket(context, ({ bytes }) => {
        const words = Math.max(params.interleave, Math.ceil(bytes.length / (ORDER - code.parity)));
        return { bytes: encode(new Uint8Array(bytes.length + words * code.parity), bytes, words) };
      });
    }
    return {
      flush: warnOfRest(context.inputs.in, data, context.warn),
      process({ in: x }, { out: y }) {
        for (let k = 0; k * data < x.length; k++) {
          encode(y.subarray(k * size, (k + 1) * size), x.subarray(k * data, (k + 1) * data), params.interleave);
        }
      },
    };
  },
});

export const decoder = defineBlock({
  type: "reed_solomon.decoder",
  summary: "Corrects wrong bytes, up to half as many in each word as it has Reed-Solomon parity bytes.",
  description:
    "A packet with more is dropped; the others say how many were `corrected`. In a stream such a block passes under " +
    "an `uncorrectable` tag, with a warning. The run's summary has `blocks_decoded`, `blocks_failed` and `bytes_corrected`.",
  params: PARAMS,
  inputs: { in: "byte" },
  outputs: { out: "byte" },
  example: { code: "dvb" },
  ports: packetPorts,
  plan(params) {
    const { data, size } = checked(params);
    return params.packets ? {} : { decimation: size, interpolation: data };
  },
  create(params, context) {
    const { code, data, size } = shapeOf(params);
    const codec = new Codec(code);
    const figures = { blocks_decoded: 0, blocks_failed: 0, bytes_corrected: 0 };
    const summary = (): typeof figures => figures;

    /** The bytes that were wrong, or nothing if some still are. */
    function correct(block: Uint8Array, words: number): number | undefined {
      let [corrected, whole] = [0, block.length >= words * code.parity];
      for (let word = 0; word < words && block.length >= words * code.parity; word++) {
        const errors = codec.correct(block, word, words);
        corrected += errors;
        whole &&= errors >= 0;
      }
      figures[whole ? "blocks_decoded" : "blocks_failed"]++;
      if (whole) figures.bytes_corrected += corrected;
      return whole ? corrected : undefined;
    }

    if (params.packets) {
      const decode = eachPacket(context, ({ bytes }) => {
        const words = Math.max(params.interleave, Math.ceil(bytes.length / ORDER));
        const corrected = correct(bytes, words);
        return corrected === undefined ? undefined : { bytes: bytes.subarray(0, -words * code.parity), corrected };
      });
      return { ...decode, summary };
    }
    const block = new Uint8Array(size);
    return {
      summary,
      flush: warnOfRest(context.inputs.in, size, context.warn),
      process({ in: x }, { out: y }) {
        for (let k = 0; k * size < x.length; k++) {
          block.set(x.subarray(k * size, (k + 1) * size));
          if (correct(block, params.interleave) === undefined) {
            context.outputs.out.tag(k * data, "uncorrectable");
            context.warn("some blocks have too many errors to correct, and pass as they are.");
          }
          y.set(block.subarray(0, data), k * data);
        }
      },
    };
  },
});
