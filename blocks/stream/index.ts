import { definePlugin } from "../../core/index.ts";
import delay from "./delay.ts";
import head from "./head.ts";
import nullSink from "./null-sink.ts";

export default definePlugin({ name: "stream", blocks: [delay, head, nullSink] });
