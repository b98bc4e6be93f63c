import { defineBlock, many, ValueError } from "../../../core/block/index.ts";
import { FrameTransform, kernels } from "../../../native/index.ts";
import { Rearrangement } from "../../stream/index.ts";
import { centreOf } from "../convolver.ts";
import { DelayLine } from "../delay-line.ts";
import { asComplex } from "../designs/design.ts";
import { drained } from "../drain.ts";
import { BANK, channelsOf, signedChannel, tableOf, tapsOf } from "./bank.ts";

export default defineBlock({
  type: "filter.synthesiser",
  summary: "Puts signals side by side in evenly spaced channels of one band, with a polyphase filter bank (PFB).",
  description:
    "Each input is interpolated by `channels`, with the taps times that number, and moved up by its channel's number " +
    "times its own rate. Channels without an input stay empty.",
  params: BANK,
  inputs: { in: many("complex", { least: 1 }) },
  outputs: { out: "complex" },
  example: { channels: 8, select: [0, -2] },
  plan(params, { inputs }) {
    const { channels } = params;
    const chosen = channelsOf(params, Object.keys(inputs).length);
    if (new Set(chosen).size < chosen.length) throw new ValueError("two inputs have the same channel.", "select");
    const taps = tapsOf(params);
    const delay = centreOf(asComplex(taps)) / channels;
    return drained({ interpolation: channels, delay, settling: (taps.length - 1) / channels }, params.drain);
  },
  create(params, { inputs }) {
    const native = kernels();
    const { channels } = params;
    const taps = tapsOf(params).map((tap) => tap * channels);
    const rows = Math.ceil(taps.length / channels);
    const table = tableOf(
      rows,
      channels,
      (place) => taps[(rows - 1 - Math.floor(place / channels)) * channels + (place % channels)],
    );
    const transform = new FrameTransform(channels, { inverse: true });
    const places = channelsOf(params, inputs.in.length).map(
      (channel) => new Rearrangement("complex", [[channel, 0, 1]], channels, 1),
    );
    const [first] = channelsOf(params, 1);
    const line = new DelayLine(2 * (rows - 1) * channels);
    return {
      frequencyShift: () => signedChannel(first, channels) * inputs.in[0].rate,
      process({ in: x }, { out: y }) {
        const bins = line.next(y.length).fill(0);
        for (let port = 0; port < x.length; port++) places[port].apply(bins, x[port]);
        transform.apply(bins, bins);
        native.foldFrames(y, line.all, table, 2 * channels, 2 * channels);
      },
    };
  },
});
