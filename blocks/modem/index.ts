import { definePlugin } from "../../core/index.ts";
import deframer from "./deframer.ts";
import framer from "./framer.ts";
import gmskDemodulator from "./gmsk-demodulator.ts";
import gmskModulator from "./gmsk-modulator.ts";
import packetReceiver from "./packet-receiver.ts";

export default definePlugin({
  name: "modem",
  blocks: [gmskModulator, gmskDemodulator, packetReceiver, framer, deframer],
});
