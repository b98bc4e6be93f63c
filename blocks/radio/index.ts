import { definePlugin } from "../../core/index.ts";

export type * from "./interface.ts";

export default definePlugin({ name: "radio", blocks: [] });
