import { anything, defineBlock, message, toBytes } from "../../core/block/index.ts";
import { kernels } from "../../native/index.ts";
import { FRAMES_IN } from "../coding/index.ts";
import { LAYOUT, Layout, PREAMBLE } from "./layout.ts";
import { MAX_BYTES, PACKET, PacketFormat } from "./packet.ts";

export default defineBlock({
  type: "ofdm.framer",
  summary: "Turns each message into the data of OFDM symbols: room for the preamble, a header, and the payload.",
  description: `Give its \`symbols\` to \`message.to_stream\`. A message of more than ${MAX_BYTES} bytes is dropped, with a warning.`,
  params: { ...PACKET, ...LAYOUT },
  inputs: { in: FRAMES_IN },
  outputs: { out: message({ symbols: anything<Float32Array>() }) },
  plan(params) {
    new PacketFormat(params, new Layout(params).data.length);
    return {};
  },
  create(params, { outputs: { out }, warn }) {
    const native = kernels();
    const carriers = new Layout(params).data.length;
    const format = new PacketFormat(params, carriers);
    const points = format.constellation.table(2, 256);
    let [sent, dropped] = [0, 0];
    return {
      on: {
        in({ hex }, time) {
          const bytes = toBytes(hex, "hex");
          if (bytes.length > MAX_BYTES) {
            dropped++;
            return warn(`packets of more than ${MAX_BYTES} bytes, with their checksum and code, are dropped.`);
          }
          const header = format.writeHeader({ length: bytes.length, sequence: sent++ % 4096 });
          const values = new Uint8Array(carriers * format.payloadSymbols(bytes.length));
          native.packBits(values, format.writePayload(bytes), format.constellation.bits, 0);
          const symbols = new Float32Array(2 * (PREAMBLE * carriers + header.length + values.length));
          for (let n = 0; n < header.length; n++) symbols[2 * (PREAMBLE * carriers + n)] = 2 * header[n] - 1;
          native.lookUp(symbols.subarray(symbols.length - 2 * values.length), values, points);
          out.emit({ symbols }, time);
        },
      },
      summary: () => ({ packets_sent: sent, ...(dropped > 0 && { messages_dropped: dropped }) }),
    };
  },
});
