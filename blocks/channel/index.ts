import { definePlugin } from "../../core/index.ts";
import model from "./model.ts";

export default definePlugin({ name: "channel", blocks: [model] });
