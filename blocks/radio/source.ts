import { defineBlock, FREQUENCY, GAP, ValueError } from "../../core/block/index.ts";
import { formatRate } from "../../core/graph/index.ts";
import { AIR, boundAt, LEVELS, recorded, streamHost, TUNING } from "./channel.ts";
import type { ReceiveChannel } from "./interface.ts";

export default defineBlock({
  type: "uhd.source",
  summary: "Receives from a radio: a USRP, a recording or the simulated air, as the radios file says.",
  description:
    "Sample n arrived at n / rate on the radio's clock. Samples lost to an overflow are replaced by zeros under a " +
    "`gap` tag. Incidents are published as `radio` events and counted in the summary. In a graph that writes a " +
    "file, the first sample has a `frequency` tag.",
  params: {
    ...TUNING,
    frequency: {
      ...TUNING.frequency,
      tunable: true,
      description: "The centre frequency. Only a recording or an rtl_tcp radio can change it live.",
    },
    levels: LEVELS,
  },
  inputs: { air: AIR },
  outputs: { out: "complex" },
  example: { radio: "receiver", frequency: "908 MHz", rate: "200 kHz" },
  events: true,
  plan({ rate, frequency }, { binding }) {
    const channel = binding as ReceiveChannel | undefined;
    if (channel && frequency !== (boundAt.get(channel) ?? frequency)) {
      if (!channel.reach)
        throw new ValueError("it cannot change while the graph runs on this kind of radio.", "frequency");
      const [low, high] = channel.reach;
      if (frequency < low || frequency > high)
        throw new ValueError(`this radio reaches from ${formatRate(low)} to ${formatRate(high)}.`, "frequency");
    }
    return { rate: channel?.rate ?? rate };
  },
  create({ radio, frequency, levels = {} }, context) {
    const { out } = context.outputs;
    const figures: Record<string, number | string> = {};
    const stream = (context.binding as ReceiveChannel).open({
      ...streamHost(radio, context, figures, () => out.timeAt(0)),
      gap: (index, length) => out.tag(index - out.index, GAP, length),
      end: context.finish,
    });
    stream.setLevels?.(levels);
    const states = recorded.has(context.binding as ReceiveChannel);
    if (states) out.tag(0, FREQUENCY, frequency);
    return {
      inputTime: stream.inputTime?.bind(stream),
      update(params) {
        stream.setLevels?.(params.levels ?? {});
        if (params.frequency === frequency) return;
        frequency = params.frequency;
        stream.retune?.(frequency, out.index);
        if (states) out.tag(0, FREQUENCY, frequency);
      },
      start: () => stream.start?.(),
      work: () => out.produce(stream.read(out.samples, out.index)),
      on: { air: (value, time) => stream.hear?.(value, time) },
      close: () => stream.close?.(),
      summary: () => figures,
    };
  },
});
