import { definePlugin } from "../../core/index.ts";
import detector, { BURST } from "./detector.ts";
import meter, { Envelope } from "./meter.ts";
import source from "./source.ts";

export { BURST, Envelope };

export default definePlugin({ name: "burst", blocks: [source, detector, meter] });
