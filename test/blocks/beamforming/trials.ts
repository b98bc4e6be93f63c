import { BURST_END, BURST_START } from "../../../core/index.ts";
import { gaussians } from "../../support/signals.ts";

const each = (count: number, make) => Array.from({ length: count }, (_, k) => make(k)).flat();

export default {
  "subband.filter": () => ({ messages: { phases: [{ time: 1700e3, value: { phases: [1, 2, 3, 4, 5, 6, 7, 8] } }] } }),
  "relay.gate": (seed) => ({
    inputs: { in: gaussians(32000, seed) },
    tags: {
      in: each(5, (k) =>
        [100, 1300].flatMap((at) => [
          { index: 3000 * k + at, key: BURST_START, value: true },
          { index: 3000 * k + at + 500, key: BURST_END, value: true },
        ]),
      ),
    },
  }),
  "cycle.window": (seed) => ({
    params: { delay: "1 ms", cycle: "3 ms", burst: "0.5 ms", tolerance: "0.1 ms" },
    inputs: { in: gaussians(32000, seed) },
    messages: {
      bursts: each(5, (k) =>
        [100, 1100].map((at) => ({
          time: (3000 * k + at + 520) * 1000,
          value: { start: 3000 * k + at + k, length: 520, power: 1, snr: 30 },
        })),
      ),
    },
  }),
};
