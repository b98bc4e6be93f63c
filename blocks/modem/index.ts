import { definePlugin } from "../../core/index.ts";
import deframer from "./deframer.ts";
import finder from "./finder.ts";
import framer from "./framer.ts";
import fskDemodulator from "./fsk-demodulator.ts";
import fskModulator from "./fsk-modulator.ts";
import gmskDemodulator from "./gmsk-demodulator.ts";
import gmskModulator from "./gmsk-modulator.ts";
import packetReceiver from "./packet-receiver.ts";
import { bpskDemodulator, qpskDemodulator } from "./psk-demodulator.ts";
import { bpskModulator, qpskModulator } from "./psk-modulator.ts";

export default definePlugin({
  name: "modem",
  blocks: [
    gmskModulator,
    gmskDemodulator,
    packetReceiver,
    fskModulator,
    fskDemodulator,
    bpskModulator,
    bpskDemodulator,
    qpskModulator,
    qpskDemodulator,
    framer,
    finder,
    deframer,
  ],
});
