import { definePlugin } from "../../core/index.ts";
import fir from "./fir.ts";

export { Convolver, MAX_TAPS, tapsParam } from "./convolver.ts";

export default definePlugin({ name: "filter", blocks: [fir] });
