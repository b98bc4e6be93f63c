import { definePlugin } from "../../core/index.ts";

export { countOnes } from "./bits.ts";

export default definePlugin({ name: "coding", blocks: [] });
