import { definePlugin, shippedSubgraphs } from "../../core/graph/index.ts";
import allocator from "./allocator.ts";
import deframer from "./deframer.ts";
import equaliser from "./equaliser.ts";
import framer from "./framer.ts";
import synchroniser from "./synchroniser.ts";

export default definePlugin({
  name: "ofdm",
  blocks: [framer, allocator, synchroniser, equaliser, deframer],
  subgraphs: shippedSubgraphs("ofdm.transmitter", "ofdm.receiver"),
});
