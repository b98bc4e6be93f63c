import { definePlugin, shippedSubgraphs } from "../../core/graph/index.ts";
import agc from "./agc.ts";
import amDemodulator from "./am-demodulator.ts";
import amModulator from "./am-modulator.ts";
import deemphasis from "./fm/deemphasis.ts";
import discriminator from "./fm/discriminator.ts";
import fmDemodulator from "./fm/fm-demodulator.ts";
import fmModulator from "./fm/fm-modulator.ts";
import preemphasis from "./fm/preemphasis.ts";
import noiseSource from "./noise-source.ts";
import signalSource from "./signal-source.ts";
import squelch from "./squelch.ts";

export { Follower, weightOf } from "./follower.ts";

export default definePlugin({
  name: "analog",
  blocks: [
    agc,
    amDemodulator,
    amModulator,
    deemphasis,
    discriminator,
    fmDemodulator,
    fmModulator,
    noiseSource,
    preemphasis,
    signalSource,
    squelch,
  ],
  subgraphs: shippedSubgraphs(
    "signal.vco",
    "ssb.modulator",
    "ssb.demodulator",
    "nbfm.transmitter",
    "nbfm.receiver",
    "wbfm.transmitter",
    "wbfm.receiver",
  ),
});
