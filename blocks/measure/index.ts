import { definePlugin } from "../../core/index.ts";
import berMeter from "./ber-meter.ts";
import powerMeter from "./power-meter.ts";
import spectrumMeter from "./spectrum-meter.ts";

export { Periodogram } from "./periodogram.ts";

export default definePlugin({ name: "measure", blocks: [berMeter, powerMeter, spectrumMeter] });
