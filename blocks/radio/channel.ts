/** What uhd.source and uhd.sink have in common. */
import {
  type BlockContext,
  integer,
  message,
  number,
  optional,
  record,
  string,
  type Time,
} from "../../core/block/index.ts";
import type { Incident, ReceiveChannel, StreamHost } from "./interface.ts";

export const TUNING = {
  radio: string({ pattern: "^[\\w-]+$", description: "The radio's name in the radios file." }),
  frequency: number({ unit: "Hz", exclusiveMinimum: 0, description: "The centre frequency." }),
  rate: number({ unit: "Hz", exclusiveMinimum: 0, maximum: 1e9, description: "The sample rate." }),
  antenna: integer({ default: 0, minimum: 0, maximum: 255, description: "Which of the radio's antennas, from 0." }),
};

/** What a back end lets change while the graph runs. It is a parameter so that a change reaches every thread. */
export const LEVELS = optional(
  record(number({ minimum: 0 }), {
    tunable: true,
    description: "The simulated air's noise and link gains. They come from the radios file, so set them there.",
  }),
);

/** The port by which a back end joins one radio to another. */
export const AIR = message({}, { optional: true, hidden: true, ahead: true });

/** The summary's name for each incident's count. */
const FIGURES: Readonly<Record<Incident, string>> = {
  overflow: "overflows",
  late_burst: "late_bursts",
  underflow: "underflows",
  sequence_error: "sequence_errors",
  time_error: "time_errors",
  timeout: "timeouts",
};

type Context = Pick<BlockContext, "seed" | "event" | "warn" | "wait" | "wake" | "stopping">;

/** A stream's host, which counts incidents in `figures` and publishes them at the block's time `now`. */
export function streamHost(
  radio: string,
  context: Context,
  figures: StreamHost["figures"],
  now: () => Time,
): StreamHost {
  const { seed, event, warn, wait, wake } = context;
  return {
    seed,
    figures,
    warn,
    wait,
    wake,
    stopping: () => context.stopping,
    report(incident, fields) {
      figures[FIGURES[incident]] = Number(figures[FIGURES[incident]] ?? 0) + 1;
      event("radio", { radio, incident, ...fields }, now());
    },
  };
}

/** The channels that state their frequency. Others leave it out, since every block that it passes would pay for it. */
export const recorded = new WeakSet<ReceiveChannel>();

/** The frequency that each channel was bound at. */
export const boundAt = new WeakMap<ReceiveChannel, number>();
