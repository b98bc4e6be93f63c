import { definePlugin } from "../../core/index.ts";
import discriminator from "./discriminator.ts";

export default definePlugin({ name: "analog", blocks: [discriminator] });
