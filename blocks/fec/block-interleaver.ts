import { ANY_ITEM, boolean, defineBlock, integer, optional, ValueError } from "../../core/block/index.ts";
import { bitsOf, bytesOf, eachPacket, PACKETS, packetPorts } from "../coding/index.ts";
import { Rearrangement, runsOf } from "../stream/index.ts";
import { warnOfRest } from "./rest.ts";

const MAX_BLOCK = 2 ** 18;

/** Where each of `count` outputs comes from, if they are written row by row and read column by column. */
function placesOf(count: number, columns: number, reverse: boolean): Int32Array {
  const places = new Int32Array(count);
  for (let column = 0, to = 0; column < columns; column++) {
    for (let from = column; from < count; from += columns, to++) places[reverse ? from : to] = reverse ? to : from;
  }
  return places;
}

export default defineBlock({
  type: "interleaver.block",
  summary: "Spreads bursts of errors by writing each block in rows and reading it in columns, or deinterleaves.",
  description:
    "A packet is one block of bits, with its `soft` bits if it has them. `frames.pick` gives any other order.",
  params: {
    columns: integer({
      minimum: 1,
      maximum: MAX_BLOCK,
      description: "Samples in a row. Neighbours on the air are this far apart in the data.",
    }),
    rows: optional(integer({ minimum: 1, description: "Rows in each block of a stream." })),
    reverse: boolean({ default: false, description: "Undoes an interleaver with the same settings." }),
    packets: PACKETS,
  },
  inputs: { in: ANY_ITEM },
  outputs: { out: ANY_ITEM },
  example: { rows: 4, columns: 6 },
  ports: packetPorts,
  plan({ rows, columns, packets }) {
    if (packets !== (rows === undefined)) throw new ValueError('give either "rows" or "packets".');
    const size = (rows ?? 1) * columns;
    if (size > MAX_BLOCK) throw new ValueError(`a block may have ${MAX_BLOCK} samples at most.`, "rows");
    return packets ? {} : { interpolation: size, decimation: size };
  },
  create({ rows, columns, reverse }, context) {
    if (rows === undefined) {
      return eachPacket(context, ({ bytes, soft }) => {
        const bits = bitsOf(bytes);
        const places = placesOf(bits.length, columns, reverse);
        return {
          bytes: bytesOf(bits.map((_, n) => bits[places[n]])),
          ...(soft && { soft: soft.map((_, n) => soft[places[n]]) }),
        };
      });
    }
    const size = rows * columns;
    const order = new Rearrangement(context.outputs.out.type, runsOf(placesOf(size, columns, reverse)), size, size);
    return {
      flush: warnOfRest(context.inputs.in, size, context.warn),
      process: ({ in: x }, { out: y }) => order.apply(y, x),
    };
  },
});
