import { definePlugin } from "../../core/index.ts";
import { addOscillator } from "./commands/oscillator.ts";
import { addSimulation } from "./commands/simulation.ts";
import { addTheory } from "./commands/theory.ts";

export default definePlugin({
  name: "analysis",
  blocks: [],
  commands(program) {
    const analyze = program.command("analyze").description("the theory of one-bit feedback, and its Monte Carlo");
    addTheory(analyze);
    addSimulation(analyze);
    addOscillator(analyze);
  },
});
