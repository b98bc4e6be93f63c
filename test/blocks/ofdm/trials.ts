import { play } from "../../support/graphs.ts";

/** What leaves a block of a link that carries three packets. */
async function leaving(name: string, seed: number) {
  const blocks = {
    send: { type: "message.strobe", period: "1.9 ms", messages: 3, fields: { payload: "a short text" } },
    tx: { type: "ofdm.transmitter", gap: 8 },
    air: { type: "channel.model", noise: 0.02, frequency_offset: "20 kHz" },
    rx: { type: "ofdm.receiver" },
  };
  const { samples, tags } = await play({ blocks, connect: ["send -> tx -> air -> rx"] }, { seed, taps: [name] });
  return { x: samples[name], tags: tags[name] };
}

export default {
  "ofdm.framer": () => ({
    messages: { in: [1, 2].map((k) => ({ time: k * 1e6, value: { hex: "0f".repeat(20 * k) } })) },
  }),
  "ofdm.synchroniser": async (seed) => ({ inputs: { in: (await leaving("air", seed)).x } }),
  async "ofdm.deframer"(seed) {
    const [symbols, weights] = [await leaving("rx/equalise", seed), await leaving("rx/equalise.weights", seed)];
    const inputs = { in: symbols.x, weights: weights.x };
    return { inputs, tags: { in: symbols.tags, weights: [] } };
  },
};
