import { waveformOf } from "../../../blocks/sync/index.ts";
import { tone } from "../../support/signals.ts";
import { noise, place } from "./preambles.ts";

export default {
  "sync.frequency_search": () => ({ inputs: { in: tone(6000, 0.01) } }),
  "preamble.detector": (seed: number) => {
    const preamble = { code: 1, length: 256 };
    const x = noise(9000, seed);
    for (const start of [300, 1300, 2300, 3300, 6777, 7777]) place(x, waveformOf(preamble), start, 1, 0.03);
    return { params: { preamble, ...(seed === 1 && { period: "1 ms" }) }, inputs: { in: x } };
  },
};
