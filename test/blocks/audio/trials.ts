import { join } from "node:path";
import { runBlock } from "../../../core/entry/testing.ts";
import { gaussians } from "../../support/signals.ts";
import { floatsIn, programs } from "./support.ts";

const params = { system: "alsa" };

export default {
  "audio.sink": (seed: number) => ({
    inputs: { left: gaussians(500, seed, 0.1), right: gaussians(500, 3, 0.1) },
    async run(trial) {
      const folder = programs({ aplay: 'cat >"$HERE/heard"' });
      await runBlock("audio.sink", { ...trial, params, rate: 48e3, duration: undefined });
      return { outputs: { heard: floatsIn(join(folder, "heard")) } };
    },
  }),
  "audio.source": (seed: number) => ({
    run(trial) {
      programs({ arecord: 'cat "$HERE/said"; exec sleep 60' }, { said: new Uint8Array(gaussians(4000, seed).buffer) });
      return runBlock("audio.source", { ...trial, params });
    },
  }),
};
