import { closeSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { choice, defineBlock, many, number, ValueError } from "../../core/block/index.ts";
import { isSound } from "../../core/bridge.ts";
import { formatRate } from "../../core/graph/index.ts";
import { PIPE_BYTES, Pipe } from "./pipe.ts";
import { Playout } from "./playout.ts";
import { checkDevice, DEVICE, MOST_CHANNELS, Program, SYSTEMS } from "./programs.ts";

/** Slower sound is played at this rate, so that the pipe holds little time of it. */
const LEAST_DEVICE_RATE = 48000;
const PUMP_MS = 10;
/** A player that takes nothing for this long has hung. */
const PATIENCE_MS = 10_000;

const now = (): number => performance.now() / 1000;

export default defineBlock({
  type: "audio.sink",
  summary: "Plays sound on the speakers, through the system's own player.",
  description:
    "It takes one channel, or left and right. A file plays at the sound card's pace. A radio's sound is resampled by " +
    "the difference of the two clocks, so there are no gaps. See [sound.md](sound.md).",
  params: {
    system: choice(["auto", ...SYSTEMS, "page"], {
      default: "auto",
      description:
        "`pulse` also reaches PipeWire. `page` plays nothing here, and leaves it to a `sound` panel of the monitor.",
    }),
    device: DEVICE,
    latency: number({
      unit: "s",
      default: 0.5,
      minimum: 0.3,
      maximum: 10,
      description: "Sound that is gathered before it plays. More outlasts longer hiccups.",
    }),
  },
  inputs: { in: many("real", { least: 1, names: ["left", "right"] }) },
  plan({ device }, { rate, inputs }) {
    checkDevice(device);
    if (Object.keys(inputs).length > MOST_CHANNELS) throw new ValueError(`it plays ${MOST_CHANNELS} channels at most.`);
    if (isSound({ type: "real", rate })) return {};
    throw new ValueError(
      `it plays from 4 kHz to 192 kHz, and gets ${formatRate(rate)}. Put resampler.arbitrary before it.`,
    );
  },
  create({ system, device, latency }, context) {
    if (system === "page") return { process() {} };
    const { in: inputs } = context.inputs;
    const { rate } = inputs[0];
    const use = {
      records: false,
      rate: Math.max(Math.round(rate), LEAST_DEVICE_RATE),
      channels: Math.max(inputs.length, 2),
      device,
    };
    let [pipe, player, timer]: [Pipe?, Program?, NodeJS.Timeout?] = [];
    let takenAt = performance.now();
    const playout = new Playout(rate, use.rate, use.channels, latency, {
      capacity: PIPE_BYTES,
      write(bytes) {
        const taken = pipe?.write(bytes) ?? 0;
        if (taken > 0) takenAt = performance.now();
        return taken;
      },
    });

    function check(): void {
      if (player?.end) throw new Error(`cannot play sound: ${player.end.text}`);
      if (playout.full && performance.now() - takenAt > PATIENCE_MS)
        throw new Error("cannot play sound: the player takes nothing.");
    }

    async function playOut(): Promise<void> {
      playout.finish(inputs.length, now());
      const waits = (): boolean => !player?.end && !context.stopping && performance.now() - takenAt < PATIENCE_MS;
      takenAt = performance.now();
      while (playout.length > 0 && waits()) await sleep(PUMP_MS);
      clearInterval(timer);
      pipe?.close();
      while (waits()) await sleep(PUMP_MS);
    }

    return {
      start() {
        pipe = new Pipe();
        try {
          player = new Program(system, use, [pipe.readEnd, "ignore"], context.wake);
        } finally {
          closeSync(pipe.readEnd);
        }
        timer = setInterval(() => playout.pump(now()), PUMP_MS);
      },
      work() {
        const count = Math.min(...inputs.map((input) => input.count));
        if (count === 0) return;
        if (!context.stopping) {
          playout.pump(now());
          check();
          if (playout.full) return context.wait(PUMP_MS);
          const sound = inputs.map(({ samples }) => samples.subarray(0, count));
          if (sound.some((x) => x.some((value) => !(Math.abs(value) <= 1))))
            context.warn("sound beyond ±1 is clipped. Turn it down with math.gain.");
          playout.add(sound, now());
          if (playout.gaps > 0)
            context.warn(
              'the sound has gaps, since the graph or the player stalled. A longer "latency" outlasts short hiccups.',
            );
        }
        for (const input of inputs) input.consume(count);
      },
      async close() {
        if (!player) return pipe?.close();
        const early = player.end;
        await playOut();
        const { end } = player;
        player.child.kill("SIGKILL");
        if (!context.stopping && (early || !end?.well))
          throw new Error(`cannot play sound: ${end?.text ?? "the player takes nothing."}`);
      },
      summary: (): Record<string, number> => (playout.gaps > 0 ? { sound_gaps: playout.gaps } : {}),
    };
  },
});
