import { definePlugin } from "../../core/index.ts";
import { addOscillator } from "./commands/oscillator.ts";
import { addReproduce } from "./commands/reproduce.ts";
import { addSimulation } from "./commands/simulation.ts";
import { addTheory } from "./commands/theory.ts";
import envelopeMeter from "./envelope-meter.ts";
import { experimentSchema } from "./experiment/format.ts";
import combiner from "./naive/combiner.ts";
import digitizer from "./naive/digitizer.ts";

export default definePlugin({
  name: "analysis",
  blocks: [envelopeMeter, digitizer, combiner],
  schemas: () => ({ "experiment.schema.json": experimentSchema() }),
  commands(program) {
    const analyze = program.command("analyze").description("the theory of one-bit feedback, and its Monte Carlo");
    addTheory(analyze);
    addSimulation(analyze);
    addOscillator(analyze);
    addReproduce(program);
  },
});
