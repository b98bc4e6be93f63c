import { definePlugin } from "../../core/index.ts";
import discriminator from "./discriminator.ts";
import noiseSource from "./noise-source.ts";
import signalSource from "./signal-source.ts";

export default definePlugin({ name: "analog", blocks: [discriminator, noiseSource, signalSource] });
