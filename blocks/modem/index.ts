import { definePlugin } from "../../core/index.ts";

export default definePlugin({ name: "modem", blocks: [] });
