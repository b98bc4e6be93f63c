import { definePlugin } from "../../core/index.ts";

export { TwoStateClock, USRP_OSCILLATOR } from "./oscillator.ts";

export default definePlugin({ name: "air", blocks: [] });
