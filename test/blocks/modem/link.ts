import { play } from "../../support/graphs.ts";

export interface Link {
  modem: string;
  ebN0: number;
  bits: number;
  sps?: number;
  /** The carrier offset, in symbol rates. */
  offset?: number;
  ppm?: number;
  /** For both ends, and for the modulator alone. */
  params?: object;
  shaping?: object;
}

/** The BER meter's figures for a link of one symbol a second, once the loops have had 1000 bits. */
export async function measureLink({ modem, ebN0, bits, sps = 4, offset = 0, ppm = 0, params, shaping }: Link) {
  const bitsPerSymbol = modem === "qpsk" ? 2 : 1;
  const noise = Math.sqrt(sps / bitsPerSymbol) / 10 ** (ebN0 / 20);
  const { summary } = await play(
    {
      blocks: {
        bits: { type: "random.source", rate: bitsPerSymbol },
        modulate: { type: `${modem}.modulator`, samples_per_symbol: sps, ...params, ...shaping },
        clock: { type: "channel.clock_drift", error: ppm * 1e-6 },
        channel: { type: "channel.model", noise, frequency_offset: offset, taps: ["0.6+0.8j"] },
        demodulate: { type: `${modem}.demodulator`, samples_per_symbol: sps, ...params },
        meter: { type: "ber.meter", skip: 1000 },
      },
      connect: ["bits -> modulate -> clock -> channel -> demodulate -> meter", "bits -> meter.reference"],
    },
    { duration: bits / bitsPerSymbol },
  );
  return summary.figures;
}
