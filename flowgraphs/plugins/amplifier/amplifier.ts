import { defineBlock, number } from "iqflow";
import { loadKernel } from "iqflow/native";

interface Kernel {
  rapp(y: Float32Array, x: Float32Array, saturation: number, smoothness: number): void;
}

export default defineBlock({
  type: "user.amplifier",
  summary: "Compresses a signal as a solid-state power amplifier does.",
  description: "Rapp's model: y = x / (1 + (|x| / saturation)^(2p))^(1 / 2p), where p is the smoothness.",
  params: {
    saturation: number({ unit: "amplitude", default: 1, exclusiveMinimum: 0, description: "The largest output." }),
    smoothness: number({ default: 2, minimum: 0.1, maximum: 10, description: "The larger, the sharper the knee." }),
  },
  inputs: { in: "complex" },
  outputs: { out: "complex" },
  example: { saturation: "-10 dB" },
  create({ saturation, smoothness }) {
    // Here and not at the top of the file, so that checking a graph compiles nothing.
    const { rapp } = loadKernel<Kernel>(new URL("./rapp.cc", import.meta.url));
    return { process: ({ in: x }, { out: y }) => rapp(y, x, saturation, smoothness) };
  },
});
