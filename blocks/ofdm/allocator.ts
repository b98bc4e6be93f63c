import { defineBlock, frames } from "../../core/block/index.ts";
import { Rearrangement, runsOf } from "../stream/index.ts";
import { LAYOUT, Layout, PREAMBLE } from "./layout.ts";
import { BurstPosition } from "./position.ts";

export default defineBlock({
  type: "ofdm.allocator",
  summary: "Puts each OFDM symbol's data on its carriers, with the pilots and the preamble.",
  description:
    "The first two symbols of each tagged burst are replaced by the preamble, and there are zeros between bursts. " +
    "The output is in the order that an inverse `frames.fft` takes. The defaults are those of GNU Radio's ofdm_tx.",
  params: LAYOUT,
  inputs: { in: "complex[]" },
  outputs: { out: "complex[]" },
  ports: (params) => ({
    inputs: { in: frames("complex", new Layout(params).data.length) },
    outputs: { out: frames("complex", params.size) },
  }),
  create(params, { inputs }) {
    const layout = new Layout(params);
    const { size, data, pilots, pilotValues, words } = layout;
    const places = new Int32Array(size).fill(-1);
    for (const [i, carrier] of data.entries()) places[layout.binOf(carrier)] = i;
    const spread = new Rearrangement("complex", runsOf(places), size, data.length);
    const position = new BurstPosition(inputs.in);
    return {
      process({ in: x }, { out: y }) {
        spread.apply(y, x);
        position.each((offset, symbol) => {
          const at = 2 * size * offset;
          if (symbol < PREAMBLE) y.fill(0, at, at + 2 * size);
          if (symbol < 0) return;
          if (symbol < PREAMBLE) for (let bin = 0; bin < size; bin++) y[at + 2 * bin] = words[symbol][bin];
          else
            for (let i = 0; i < pilots.length; i++)
              y[at + 2 * layout.binOf(pilots[i])] = pilotValues[i] * layout.signOf(symbol);
        });
      },
    };
  },
});
