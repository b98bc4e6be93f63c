import { encodeFrame } from "../../../blocks/modem/packet.ts";
import { packetBursts, tagged } from "./signals.ts";

const packets = (seed: number) => [0, 1, 2, 9].map((k) => ({ sequence: k, payload: Uint8Array.of(seed, k) }));
const timed = (values) => values.map((value, k) => ({ time: k * k * 1e6 + 12345, value }));

export default {
  "packet.framer": (seed) => ({ messages: { packet: timed(packets(seed)) } }),
  "packet.deframer": (seed) => ({
    messages: { frames: timed(packets(seed).map((packet) => ({ bytes: encodeFrame(packet) }))) },
  }),
  "gmsk.packet_receiver": (seed) => tagged(packetBursts(5, { seed, snr: 6, step: 0.03 }).bursts),
};
