import { definePlugin } from "../../core/index.ts";

export { OneBitController, RssMemory, STEP_DISTRIBUTIONS, type StepDistribution } from "./one-bit.ts";

export default definePlugin({ name: "beamforming", blocks: [] });
