import { definePlugin, shippedSubgraphs } from "../../core/graph/index.ts";
import demapper from "./demapper.ts";
import equaliser from "./equaliser.ts";
import mapper from "./mapper.ts";

export { CONSTELLATION, Constellation } from "./constellation.ts";
export { softDecider } from "./decisions.ts";

export default definePlugin({
  name: "symbol",
  blocks: [mapper, demapper, equaliser],
  subgraphs: shippedSubgraphs("qam.modulator", "qam.demodulator"),
});
