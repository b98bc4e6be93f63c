import { defineBlock, frames } from "../../core/block/index.ts";
import { Channel } from "./channel.ts";
import { checkPrefix, LAYOUT, Layout, PREAMBLE, PREFIX } from "./layout.ts";
import { BurstPosition } from "./position.ts";

export default defineBlock({
  type: "ofdm.equaliser",
  summary: "Estimates the channel on each OFDM packet's preamble, and gives its data carriers without it.",
  description:
    "The estimate is smoothed for paths within the prefix. The pilots then follow the carrier's phase and the clock's " +
    "drift, but not fading within a packet. `weights` is each carrier's power over the mean. Both outputs are zero " +
    "during the preamble and between bursts.",
  params: { ...LAYOUT, prefix: PREFIX },
  inputs: { in: "complex[]" },
  outputs: { out: "complex[]", weights: "real[]" },
  ports(params) {
    const { length } = new Layout(params).data;
    return {
      inputs: { in: frames("complex", params.size) },
      outputs: { out: frames("complex", length), weights: frames("real", length) },
    };
  },
  plan(params) {
    checkPrefix(params);
    return { cost: 4 * params.size };
  },
  create(params, { inputs, outputs: { out } }) {
    const channel = new Channel(new Layout(params), params.prefix);
    const position = new BurstPosition(inputs.in);
    return {
      process({ in: x }, { out: y, weights }) {
        y.fill(0);
        weights.fill(0);
        position.each((offset, symbol) => {
          if (symbol >= PREAMBLE) {
            channel.equalise(y, offset * out.width, x, offset * inputs.in.width, symbol);
            weights.set(channel.weights, offset * out.length);
          } else if (symbol >= 0) channel.measure(x, offset * inputs.in.width, symbol);
        });
      },
    };
  },
});
