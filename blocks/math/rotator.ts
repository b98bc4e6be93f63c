import { defineBlock, message, number } from "../../core/index.ts";
import { kernels } from "../../native/index.ts";

const TURN = 2 * Math.PI;

export default defineBlock({
  type: "phase.rotator",
  summary: "Rotates a signal's phase, and shifts its frequency.",
  description: "y[n] = x[n]·exp(j(phase + 2π·frequency·n/rate)). A change of frequency keeps the phase continuous.",
  params: {
    phase: number({ unit: "rad", default: 0, tunable: true, description: "The rotation." }),
    frequency: number({ unit: "Hz", default: 0, tunable: true, description: "The shift." }),
  },
  inputs: {
    in: "complex",
    phase: message({ phase: number({ unit: "rad" }) }, { optional: true, description: "Replaces `phase`." }),
  },
  outputs: { out: "complex" },
  example: { phase: "30 deg", frequency: "1 kHz" },
  create(params, { inputs: { in: input } }) {
    const native = kernels();
    let given = params;
    let { phase } = params;
    /** The turns that earlier frequencies had added by sample `since`. */
    let carried = 0;
    let since = 0;
    return {
      process({ in: x }, { out: y }) {
        const step = given.frequency / input.rate;
        const angle = phase + TURN * carried;
        if (step === 0) native.scale(y, x, Math.cos(angle), Math.sin(angle));
        else native.rotate(y, x, angle / TURN, step, input.index - since);
      },
      on: {
        phase(value) {
          if (Number.isFinite(value.phase)) phase = value.phase;
        },
      },
      update(next) {
        if (next.phase !== given.phase) phase = next.phase;
        carried = (carried + (given.frequency / input.rate) * (input.index - since)) % 1;
        since = input.index;
        given = next;
      },
    };
  },
});
