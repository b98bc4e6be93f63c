import {
  defineBlock,
  FREQUENCY,
  integer,
  many,
  RX_FREQ,
  stateOf,
  type Tag,
  ValueError,
} from "../../../core/block/index.ts";
import { FrameTransform, kernels } from "../../../native/index.ts";
import { Rearrangement, Scratch } from "../../stream/index.ts";
import { centreOf } from "../convolver.ts";
import { asComplex } from "../designs/design.ts";
import { drained } from "../drain.ts";
import { BANK, channelsOf, signedChannel, tableOf, tapsOf } from "./bank.ts";

export default defineBlock({
  type: "filter.channeliser",
  summary: "Splits a band into evenly spaced channels, with a polyphase filter bank (PFB).",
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
  create(params, { inputs: { in: input }, outputs: { out }, plan }) {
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

    /** Each output has a centre of its own. */
    function tellFrequency({ index, value }: Tag): void {
      const at = index === 0 ? 0 : Math.floor(((index + Math.round(plan.delay ?? 0)) * oversample) / channels);
      for (const [i, port] of out.entries()) {
        const above = (signedChannel(chosen[i], channels) * input.rate) / channels;
        port.tag(at - port.index, FREQUENCY, value === null ? null : (value as number) + above);
      }
    }

    return {
      history,
      passesTag: (key) => key !== FREQUENCY && key !== RX_FREQ,
      process({ in: x }, { out: y }) {
        for (const tag of input.tags(input.count)) if (stateOf(tag) === FREQUENCY) tellFrequency(tag);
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
