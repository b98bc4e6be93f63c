import { definePlugin } from "../../core/index.ts";
import comparator from "./comparator.ts";
import controller from "./controller.ts";
import decoder from "./decoder.ts";
import encoder from "./encoder.ts";
import gate from "./gate.ts";
import summary from "./summary.ts";
import window from "./window.ts";

export { OneBitController, RssMemory, STEP_DISTRIBUTIONS, type StepDistribution } from "./one-bit.ts";

export default definePlugin({
  name: "beamforming",
  blocks: [gate, decoder, controller, window, comparator, encoder, summary],
});
