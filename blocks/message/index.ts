import { definePlugin } from "../../core/graph/index.ts";
import fromStream from "./bursts/from-stream.ts";
import toStream from "./bursts/to-stream.ts";
import delay from "./delay.ts";
import filter from "./expression/filter.ts";
import map from "./expression/map.ts";
import fromTags from "./from-tags.ts";
import probe from "./probe.ts";
import queue from "./queue.ts";
import retry from "./retry.ts";
import strobe from "./strobe.ts";
import unique from "./unique.ts";

export { tickOf } from "./arrivals.ts";
export { Losses } from "./losses.ts";

export default definePlugin({
  name: "message",
  blocks: [unique, delay, filter, fromStream, fromTags, map, probe, queue, retry, strobe, toStream],
});
