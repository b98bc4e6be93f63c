import { join } from "node:path";
import { scratch } from "../../support/cli.ts";
import { play } from "../../support/graphs.ts";

const RADIOS = `
iqflow: 1
radios:
  "*": { backend: simulated, oscillator: { spread: 5 kHz } }
  a: {}
  b: { dc: 0.01, clip: 0.4, noise: 0 }
  c: {}
links:
  - { from: a, to: "*", gain: 0.5, phase: random, delay: 35 us, loss: 0.2 }
schedule:
  - { radio: a, on: 1.2 ms, off: 17.3 ms }
`;

/** A radio needs another to hear, so these blocks are tried together. */
async function run({ seed, duration, chunk }) {
  const tuning = { frequency: "908 MHz", rate: "200 kHz" };
  const blocks = {
    tone: { type: "burst.source", rate: "200 kHz", period: "3 ms", length: "1.3 ms", frequency: "3 kHz" },
    send: { type: "uhd.sink", radio: "a", ...tuning },
    b: { type: "uhd.source", radio: "b", ...tuning },
    c: { type: "uhd.source", radio: "c", ...tuning, frequency: "908.01 MHz" },
    meter: { type: "rss.meter" },
    detect: { type: "burst.detector", gap: 32 },
    truth: { type: "air.observer", radio: "c" },
    report: { type: "probe" },
    drop: { type: "null.sink" },
  };
  const connect = ["tone -> send", "b -> drop", "c -> detect -> meter -> truth -> report"];
  const radios = join(scratch({ "radios.yaml": RADIOS }), "radios.yaml");
  const { samples, events } = await play({ blocks, connect }, { radios, seed, duration, chunk, taps: ["b", "c"] });
  return { outputs: { out: Float32Array.from([...samples.b, ...samples.c]) }, messages: { out: events } };
}

export default Object.fromEntries(["uhd.source", "uhd.sink", "air.observer"].map((type) => [type, () => ({ run })]));
