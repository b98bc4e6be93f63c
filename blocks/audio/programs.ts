/** The system's own programs for sound. Each passes interleaved 32-bit floats through a pipe. */
import { type ChildProcess, type StdioOptions, spawn, spawnSync } from "node:child_process";
import { optional, string, ValueError } from "../../core/block/index.ts";
import { printable } from "../../core/text.ts";

export const SYSTEMS = ["pulse", "alsa", "sox"] as const;
export type System = (typeof SYSTEMS)[number];
export const MOST_CHANNELS = 8;

export const DEVICE = optional(
  string({ description: "The device, as that system names it, such as `plughw:1`; its default by default." }),
);

export function checkDevice(device: string | undefined): void {
  // ALSA's file plugin writes files and runs commands.
  if (device === undefined || (/^\w[\w .,:=@()+-]*$/.test(device) && !/\b(file|tee):/i.test(device))) return;
  throw new ValueError(`"${device}" is not the name of a sound device. To write a file, use file.sink.`, "device");
}

interface Use {
  readonly records: boolean;
  readonly rate: number;
  readonly channels: number;
  readonly device: string | undefined;
}

const PROGRAMS: Readonly<Record<System, { package: string; command(use: Use): string[] }>> = {
  pulse: {
    package: "pulseaudio-utils",
    command: ({ records, rate, channels, device }) => [
      "pacat",
      records ? "--record" : "--playback",
      "--raw",
      "--format=float32le",
      `--rate=${rate}`,
      `--channels=${channels}`,
      "--latency-msec=100",
      "--client-name=iqflow",
      ...(device ? [`--device=${device}`] : []),
    ],
  },
  alsa: {
    package: "alsa-utils",
    command: ({ records, rate, channels, device = "default" }) => [
      records ? "arecord" : "aplay",
      "--quiet",
      "--file-type=raw",
      "--format=FLOAT_LE",
      `--rate=${rate}`,
      `--channels=${channels}`,
      "--buffer-time=100000",
      `--device=${device}`,
    ],
  },
  sox: {
    package: "sox",
    command({ records, rate, channels }) {
      const pipe = ["-t", "f32", "-r", String(rate), "-c", String(channels), "-"];
      return ["sox", "-q", "-V1", ...(records ? ["-d", ...pipe] : [...pipe, "-d"])];
    },
  },
};

/** PulseAudio's programs also reach PipeWire, but only if one of the two is running. */
function available(): System {
  const run = (...command: string[]): ReturnType<typeof spawnSync> =>
    spawnSync(command[0], command.slice(1), { stdio: "ignore", timeout: 3000 });
  if (run("pactl", "info").status === 0) return "pulse";
  if (!run("aplay", "--version").error) return "alsa";
  if (!run("sox", "--version").error) return "sox";
  throw new Error(
    'there is no program for sound. Install pulseaudio-utils, alsa-utils or sox, or use the monitor\'s page with "system: page".',
  );
}

/** A player or a recorder. */
export class Program {
  readonly child: ChildProcess;
  /** Set once it has ended: why, and whether that was well. */
  end: { readonly text: string; readonly well: boolean } | undefined;

  constructor(
    chosen: System | "auto",
    use: Use,
    pipes: [stdin: number | "ignore", stdout: "pipe" | "ignore"],
    ended: () => void,
  ) {
    const program = PROGRAMS[chosen === "auto" ? available() : chosen];
    const [name, ...args] = program.command(use);
    const stdio: StdioOptions = [...pipes, "pipe"];
    const env = { ...process.env, ...(use.device && { AUDIODEV: use.device }) };
    let said = "";
    // In a group of its own, it is not stopped by the Ctrl-C that stops the run.
    this.child = spawn(name, args, { stdio, env, detached: true });
    this.child.stderr?.on("data", (text) => {
      said = `${said}${text}`.slice(-500);
    });
    const finish = (text: string, well = false): void => {
      this.end ??= { text, well };
      ended();
    };
    this.child.on("error", () => finish(`${name} is not installed. It is in the package "${program.package}".`));
    this.child.on("close", (status) =>
      finish(`${name} ended: ${printable(said.trim().split("\n").at(-1) || "it gave no reason.")}`, status === 0),
    );
  }
}
