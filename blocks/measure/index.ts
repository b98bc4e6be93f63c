import { definePlugin } from "../../core/index.ts";
import berMeter from "./ber-meter.ts";

export default definePlugin({ name: "measure", blocks: [berMeter] });
