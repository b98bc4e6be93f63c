import { definePlugin } from "../../core/index.ts";
import detector, { BURST } from "./detector.ts";
import meter from "./meter.ts";
import source from "./source.ts";

export { BURST };

export default definePlugin({ name: "burst", blocks: [source, detector, meter] });
