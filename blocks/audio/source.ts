import { choice, defineBlock, GAP, integer, many, ValueError } from "../../core/block/index.ts";
import { SOUND_RATES } from "../../core/bridge.ts";
import { parseDatatype } from "../file/index.ts";
import { SampleFeed } from "../network/index.ts";
import { checkDevice, DEVICE, MOST_CHANNELS, Program, SYSTEMS } from "./programs.ts";

/** The binding of a source that listens to the monitor's page. */
export interface Microphone {
  readonly rate: number;
  take(samples: Float32Array): void;
}

/** How long a source waits for sound before it says so. */
const REMINDER_MS = 3000;

export const source = defineBlock({
  type: "audio.source",
  summary: "Records sound from a microphone or a line input, through the system's own recorder or the monitor's page.",
  description: "It has as many channels as are connected, and runs at the sound card's pace. See [sound.md](sound.md).",
  params: {
    rate: integer({ unit: "Hz", default: 48000, ...SOUND_RATES, description: "The sample rate." }),
    system: choice(["auto", ...SYSTEMS, "page"], {
      default: "auto",
      description:
        "`pulse` also reaches PipeWire. `page` is the microphone of the browser that shows the monitor, in one channel.",
    }),
    device: DEVICE,
  },
  outputs: { out: many("real", { names: ["left", "right"] }) },
  plan({ rate, system, device }, { outputs }) {
    checkDevice(device);
    const most = system === "page" ? 1 : MOST_CHANNELS;
    if (Object.keys(outputs).length > most)
      throw new ValueError(`it records ${most} channel${most > 1 ? "s" : ""} at most.`);
    return { rate };
  },
  create({ rate, system, device }, { outputs: { out }, binding, wait, wake, warn }) {
    const feed = new SampleFeed(parseDatatype("rf32_le"), out.length);
    let recorder: Program | undefined;
    let [heardAt, lost] = [0, 0];

    function receive(bytes: Buffer): void {
      feed.pushOrLose(bytes);
      wake();
    }

    function gap(offset: number, length: number): void {
      for (const port of out) port.tag(offset, GAP, length);
      lost += length;
      warn("the graph fell behind the sound. Zeros and a gap tag stand in for what was lost.");
    }

    return {
      start() {
        heardAt = performance.now();
        if (system === "page")
          (binding as Microphone).take = ({ buffer, byteOffset, byteLength }) =>
            receive(Buffer.from(buffer, byteOffset, byteLength));
        else {
          recorder = new Program(
            system,
            { records: true, rate, channels: out.length, device },
            ["ignore", "pipe"],
            wake,
          );
          recorder.child.stdout?.on("data", receive);
        }
      },
      work() {
        const count = feed.read(
          out.map(({ samples }) => samples),
          out[0].count,
          gap,
        );
        for (const port of out) port.produce(count);
        if (count > 0) heardAt = performance.now();
        if (count > 0 || !feed.empty) return;
        if (recorder?.end) throw new Error(`cannot record sound: ${recorder.end.text}`);
        if (performance.now() - heardAt > REMINDER_MS) {
          warn(
            recorder
              ? "no sound comes from the recorder."
              : "it waits for Microphone to be pressed in the page of --monitor.",
          );
        }
        wait(50);
      },
      close() {
        if (recorder) recorder.child.kill("SIGKILL");
        else if (binding) (binding as Microphone).take = () => {};
      },
      summary: (): Record<string, number> => (lost > 0 ? { lost_samples: lost } : {}),
    };
  },
});
