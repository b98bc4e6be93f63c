/** A block as a user would write it, loaded as a plugin file. */
import { defineBlock, number } from "iqflow";

export default defineBlock({
  type: "user.rotate",
  summary: "Rotates a signal by a fixed angle.",
  params: { phase: number({ unit: "rad" }) },
  inputs: { in: "complex" },
  outputs: { out: "complex" },
  create: ({ phase }) => ({
    process({ in: x }, { out: y }) {
      const [c, s] = [Math.cos(phase), Math.sin(phase)];
      for (let i = 0; i < x.length; i += 2) {
        const re = x[i];
        const im = x[i + 1];
        y[i] = re * c - im * s;
        y[i + 1] = re * s + im * c;
      }
    },
  }),
});
