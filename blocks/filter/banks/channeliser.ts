import { defineBlock, integer, many, ValueError } from "../../../core/block/index.ts";
import { FrameTransform, kernels } from "../../../native/index.ts";
import { Rearrangement, Scratch } from "../../stream/index.ts";
import { centreOf } from "../convolver.ts";
import { asComplex } from "../designs/design.ts";
import { drained } from "../drain.ts";
import { BANK, channelsOf, tableOf, tapsOf } from "./bank.ts";

export default defineBlock({
  type: "filter.channeliser",
  summary: "Splits a band into evenly spaced channels, with a polyphase filter bank.",
  description:
    "Channel c is what `filter.translating` gives at c·rate/channels with the same taps, and a decimation of channels/oversample.",
  params: {
    ...BANK,
    oversample: integer({ default: 1, minimum: 1, description: "Each output's rate over the channels' spacing." }),
  },
  inputs: { in: "complex" },
  outputs: { out: many("complex") },
  example: { channels: 8, select: [-1, 2] },
  plan(params, { outputs }) {
    const { channels, oversample } = params;
    if (channels % oversample !== 0) throw new ValueError(`it must divide "channels", ${channels}.`, "oversample");
    channelsOf(params, Object.keys(outputs).length);
    const taps = tapsOf(params);
    return drained(
      { decimation: channels / oversample, delay: centreOf(asComplex(taps)), settling: taps.length - 1 },
      params.drain,
    );
  },
  create(params, { outputs: { out } }) {
    const native = kernels();
    const { channels, oversample } = params;
    const taps = tapsOf(params);
    const rows = Math.ceil(taps.length / channels);
    const history = rows * channels - 1;
    const table = tableOf(rows, channels, (place) => taps[history - place]);
    const transform = new FrameTransform(channels);
    const chosen = channelsOf(params, out.length);
    const picks = chosen.map((channel) => new Rearrangement("complex", [[0, channel, 1]], 1, channels));
    const scratch = new Scratch();
    return {
      history,
      frequencyShift: () => Number.NaN,
      process({ in: x }, { out: y }) {
        const bins = scratch.take(channels * y[0].length);
        native.foldFrames(bins, x, table, 2 * channels, (2 * channels) / oversample);
        transform.apply(bins, bins);
        for (let port = 0; port < y.length; port++) {
          picks[port].apply(y[port], bins);
          // A transform counts phase from the start of its window, which is one sample after a multiple of `channels`.
          const step = -(chosen[port] % oversample) / oversample;
          native.rotate(y[port], y[port], -chosen[port] / channels, step, out[port].index);
        }
      },
    };
  },
});
