import { gaussians } from "../../support/signals.ts";
import { cross } from "./support.ts";

const trial = (protocol: string) => (seed: number) => ({
  inputs: { in: gaussians(2 * 500, seed) },
  run: async (each) => ({ outputs: { out: (await cross(protocol, each)).y } }),
});

export default {
  ...Object.fromEntries(
    ["udp", "tcp"].flatMap((name) => ["source", "sink"].map((end) => [`${name}.${end}`, trial(name)])),
  ),
  "kiss.encoder": () => ({ messages: { in: [{ time: 5, value: { hex: "c0db01" } }] } }),
  "kiss.decoder": () => ({
    inputs: { in: Array.from({ length: 3000 }, (_, n) => [0xc0, 0x10, n & 127, 0xdb, 0xdc][n % 5]) },
  }),
};
