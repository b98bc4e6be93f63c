import { defineBlock, integer, optional, string, ValueError } from "../../../core/block/index.ts";
import { bytesOf, eachPacket, PACKETS, packetPorts } from "../framing/packets.ts";
import { delaysParam, ShiftRegister } from "./shift-register.ts";

export default defineBlock({
  type: "bit.whitener",
  summary: "Adds a pseudo-random sequence to bits. A second one undoes it.",
  description:
    "y[n] = x[n] xor w[n]. The sequence begins with the seed; then w[n] is the xor of w[n − t] over every tap t. " +
    "It begins anew with each of the `packets`.",
  params: {
    taps: delaysParam([4, 9], "The delays t; the default is the PN9 of many radio chips."),
    seed: optional(
      integer({
        minimum: 1,
        maximum: 2 ** 32 - 1,
        description: "As many bits as the longest delay, the top one first; all ones by default.",
      }),
    ),
    reset_at: optional(
      string({ description: "The key of tags that mark the sequence's first bit, such as `burst_start`." }),
    ),
    reset_after: optional(
      string({ description: "The key of tags that mark the bit before that, such as `sync_word`." }),
    ),
    packets: PACKETS,
  },
  inputs: { in: "bit" },
  outputs: { out: "bit" },
  example: { reset_at: "burst_start" },
  ports: packetPorts,
  plan({ taps, seed = 0 }) {
    const degree = Math.max(...taps);
    if (seed >= 2 ** degree) throw new ValueError(`it has more than ${degree} bits.`, "seed");
    return {};
  },
  create({ taps, seed = -1, reset_at, reset_after, packets }, context) {
    const { in: input } = context.inputs;
    const register = new ShiftRegister(taps, seed);
    const oldest = Math.max(...taps) - 1;
    const next = (): number => {
      const bit = (register.state >>> oldest) & 1;
      register.push(register.feedback);
      return bit;
    };
    if (packets) {
      let sequence: Uint8Array = new Uint8Array(0);
      return eachPacket(context, ({ bytes, soft }) => {
        if (sequence.length < bytes.length) {
          register.state = seed;
          sequence = bytesOf(Uint8Array.from({ length: 16 * bytes.length }, next));
        }
        const signed = soft?.map((value, n) => ((sequence[n >> 3] << (n & 7)) & 128 ? -value : value));
        return { bytes: bytes.map((byte, i) => byte ^ sequence[i]), ...(signed && { soft: signed }) };
      });
    }
    return {
      process({ in: x }, { out: y }) {
        let n = 0;
        const whiten = (end: number): void => {
          for (; n < end; n++) y[n] = (x[n] ^ next()) & 1;
        };
        for (const { index, key } of input.tags(x.length)) {
          if (key !== reset_at && key !== reset_after) continue;
          whiten(index - input.index + (key === reset_after ? 1 : 0));
          register.state = seed;
        }
        whiten(x.length);
      },
    };
  },
});
