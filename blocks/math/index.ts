import { definePlugin } from "../../core/index.ts";
import add from "./add.ts";
import gain from "./gain.ts";
import rotator from "./rotator.ts";

export { Mixer } from "./mixer.ts";

export default definePlugin({ name: "math", blocks: [add, gain, rotator] });
