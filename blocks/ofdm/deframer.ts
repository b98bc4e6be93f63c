import { boolean, defineBlock, frames, integer, message } from "../../core/block/index.ts";
import { COMBINE, kernels } from "../../native/index.ts";
import { bytesOf, FRAME_FIELDS, toFrame } from "../coding/index.ts";
import { softDecider } from "../symbol/index.ts";
import { LAYOUT, Layout, PREAMBLE } from "./layout.ts";
import { type Header, MAX_BYTES, PACKET, PacketFormat } from "./packet.ts";
import { BurstPosition } from "./position.ts";

export default defineBlock({
  type: "ofdm.deframer",
  summary: "Reads the header and the payload from the equalised OFDM symbols of each tagged burst.",
  description:
    "A message has the time of the packet's last symbol. The run's summary has `headers_read`, `headers_failed`, and " +
    "`packets_cut` for those whose burst ended too soon.",
  params: {
    ...PACKET,
    ...LAYOUT,
    soft: boolean({ default: false, description: "Adds the field `soft`, with a weighted soft bit for each bit." }),
  },
  inputs: { in: "complex[]", weights: "real[]" },
  outputs: { out: message({ ...FRAME_FIELDS, sequence: integer() }, { open: true }) },
  ports(params) {
    const { length } = new Layout(params).data;
    return { inputs: { in: frames("complex", length), weights: frames("real", length) } };
  },
  plan(params) {
    new PacketFormat(params, new Layout(params).data.length);
    return {};
  },
  create(params, { inputs: { in: input }, outputs: { out } }) {
    const native = kernels();
    const carriers = new Layout(params).data.length;
    const format = new PacketFormat(params, carriers);
    const { headerSymbols, constellation } = format;
    const { bits } = constellation;
    const soften = softDecider(constellation, 2);
    const position = new BurstPosition(input);
    const figures = { headers_read: 0, headers_failed: 0, packets_cut: 0 };
    const headerBits = new Float32Array(headerSymbols * carriers);
    const symbols = new Float32Array(2 * carriers * format.payloadSymbols(MAX_BYTES));
    const trust = new Float32Array((bits * symbols.length) / 2);
    let header: Header | undefined;

    function send({ length, sequence }: Header, time: number): void {
      const weighted = new Float32Array(bits * carriers * format.payloadSymbols(length));
      soften(weighted, symbols.subarray(0, (2 * weighted.length) / bits), 1);
      native.combine(weighted, weighted, trust.subarray(0, weighted.length), COMBINE.multiply);
      const soft = format.readPayload(weighted, length);
      const hard = new Uint8Array(soft.length);
      native.convert(hard, soft, 1e30, 0, 0, 1);
      out.emit({ ...toFrame(bytesOf(hard)), sequence, ...(params.soft && { soft }) }, time);
      header = undefined;
    }

    function cut(): void {
      if (header) figures.packets_cut++;
      header = undefined;
    }

    return {
      process({ in: x, weights }) {
        position.each((offset, symbol) => {
          const from = offset * carriers;
          const row = symbol - PREAMBLE - headerSymbols;
          if (symbol < PREAMBLE) return cut();
          if (row < 0) {
            for (let k = 0; k < carriers; k++)
              headerBits[(row + headerSymbols) * carriers + k] = x[2 * (from + k)] * weights[from + k];
            if (row < -1) return;
            header = format.readHeader(headerBits);
            figures[header ? "headers_read" : "headers_failed"]++;
          } else if (header) {
            symbols.set(x.subarray(2 * from, 2 * (from + carriers)), 2 * row * carriers);
            for (let k = 0, at = row * carriers * bits; k < carriers; k++)
              for (let i = 0; i < bits; i++) trust[at++] = weights[from + k];
          }
          if (header && row + 1 === format.payloadSymbols(header.length)) send(header, input.timeAt(offset));
        });
      },
      flush: cut,
      summary: () => figures,
    };
  },
});
