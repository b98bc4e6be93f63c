/** Small graphs round a radio. */
import { join } from "node:path";
import { scratch } from "../../support/cli.ts";

export const [CARRIER, RATE] = [908e6, 200e3];
export const LISTEN = { type: "uhd.source", radio: "a", frequency: CARRIER, rate: RATE };
export const SEND = { ...LISTEN, type: "uhd.sink" };
export const DROP = { type: "null.sink" };
/** Samples 1000 to 1399 of every 4000. */
export const BURSTS = {
  type: "burst.source",
  rate: RATE,
  start: "5 ms",
  period: "20 ms",
  length: "2 ms",
  amplitude: 0.5,
};

export function radiosFile(radios: object, sections: object = {}): string {
  return join(scratch({ "radios.yaml": JSON.stringify({ iqflow: 1, radios, ...sections }, null, 1) }), "radios.yaml");
}

/** Radio `a` listens. */
export const listening = (listen = {}) => ({
  blocks: { listen: { ...LISTEN, ...listen }, drop: DROP },
  connect: ["listen -> drop"],
});

/** Radio `a` sends bursts. */
export const sending = (bursts = {}, send = {}) => ({
  blocks: { bursts: { ...BURSTS, ...bursts }, send: { ...SEND, ...send } },
  connect: ["bursts -> send"],
});

export const both = (...graphs) => ({
  blocks: Object.assign({}, ...graphs.map(({ blocks }) => blocks)),
  connect: graphs.flatMap(({ connect }) => connect),
});

/** Each run of samples above `floor`, with the magnitude and phase of its first. */
export function runsOf(x: number[], floor = 0.01) {
  const runs = [];
  for (let n = 0, on = false; n < x.length / 2; n++) {
    const level = Math.hypot(x[2 * n], x[2 * n + 1]);
    if (level > floor && !on) runs.push({ start: n, length: 0, level, phase: Math.atan2(x[2 * n + 1], x[2 * n]) });
    on = level > floor;
    if (on) runs.at(-1).length++;
  }
  return runs;
}

export const extentsOf = (x: number[]) => runsOf(x).map(({ start, length }) => [start, length]);
