import { definePlugin } from "../../core/index.ts";
import adaptive from "./adaptive-controller.ts";
import comparator from "./comparator.ts";
import compensator from "./compensator.ts";
import controller from "./controller.ts";
import decoder from "./decoder.ts";
import encoder from "./encoder.ts";
import gate from "./gate.ts";
import subbandController from "./subband-controller.ts";
import subbandFilter from "./subband-filter.ts";
import subbandMeter from "./subband-meter.ts";
import summary from "./summary.ts";
import synchroniser from "./synchroniser.ts";
import window from "./window.ts";

export { OneBitController, RssMemory, STEP_DISTRIBUTIONS, type StepDistribution } from "./one-bit.ts";

export default definePlugin({
  name: "beamforming",
  blocks: [
    ...[gate, decoder, controller, window, comparator, encoder, summary],
    ...[adaptive, compensator, synchroniser, subbandMeter, subbandController, subbandFilter],
  ],
});
