/** The rtl_tcp protocol: the server sends a greeting and then unsigned bytes, and takes commands of five bytes. */
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer, type Socket } from "node:net";
import { printable } from "../../core/text.ts";
import { parseDatatype } from "../file/index.ts";
import { type Address, dial, formatAddress, parseAddress, SampleFeed } from "../network/index.ts";
import type { ReceiveHost, ReceiveStream, Tuning } from "../radio/index.ts";
import type { Settings } from "./settings.ts";

const COMMANDS = { frequency: 1, rate: 2, manualGain: 3, gain: 4, ppm: 5, directSampling: 9, biasTee: 14 } as const;
const GREETING = { text: "RTL0", bytes: 12 };
/** A server that says nothing for this long has lost its dongle, or has another client. */
const SILENCE_MS = 5000;
/** What comes first was taken before the settings acted. */
const SETTLING_SECONDS = 0.2;

async function freeAddress(): Promise<Address> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return { host: "127.0.0.1", port };
}

export class RtlClient implements ReceiveStream {
  private readonly feed = new SampleFeed(parseDatatype("cu8"));
  private socket: Socket | undefined;
  private server: ChildProcess | undefined;
  private failure: string | undefined;
  private heardAt = 0;
  private greeting = Buffer.alloc(0);
  private skipped: number;

  constructor(
    private readonly radio: string,
    private readonly settings: Settings,
    private tuning: Tuning,
    private readonly host: ReceiveHost,
  ) {
    this.skipped = 2 * Math.round(SETTLING_SECONDS * tuning.rate);
  }

  async start(): Promise<void> {
    const { address: given, device = 0, gain, error, direct_sampling, bias_tee } = this.settings;
    const address = given === undefined ? await freeAddress() : parseAddress(given);
    if (given === undefined) this.startServer(address, device);
    this.socket = await dial(address, () => this.failure === undefined && !this.host.stopping());
    this.check();
    this.heardAt = performance.now();
    this.socket?.on("data", (bytes) => this.receive(bytes, address)).on("error", () => {});
    this.socket?.on("close", () => this.fail(`${formatAddress(address)} hung up`));
    this.send("rate", this.tuning.rate);
    this.send("ppm", error * 1e6);
    this.send("directSampling", ["off", "i", "q"].indexOf(direct_sampling));
    this.send("frequency", this.tuning.frequency);
    this.send("manualGain", Number(gain !== undefined));
    if (gain !== undefined) this.send("gain", 10 * gain);
    this.send("biasTee", Number(bias_tee));
  }

  read(into: Float32Array, index: number): number {
    const count = this.feed.read([into], into.length / 2, (offset, length) => {
      this.host.gap(index + offset, length);
      this.host.report("overflow", { index: index + offset, length });
      this.host.figures.lost_samples = Number(this.host.figures.lost_samples ?? 0) + length;
      this.host.warn("the graph fell behind the dongle, and samples were lost.");
    });
    if (count > 0) this.heardAt = performance.now();
    if (count > 0 || into.length === 0) return count;
    if (performance.now() - this.heardAt > SILENCE_MS)
      this.fail(index > 0 ? "rtl_tcp has stopped sending" : "rtl_tcp sends nothing. It serves one client at a time");
    this.check();
    this.host.wait(50);
    return 0;
  }

  retune(frequency: number): void {
    this.tuning = { rate: this.tuning.rate, frequency };
    this.send("frequency", frequency);
  }

  close(): void {
    this.socket?.destroy();
    // Asked politely, rtl_tcp only drops its client and listens again.
    this.server?.kill("SIGKILL");
  }

  private fail(reason: string): void {
    this.failure ??= reason;
    this.host.wake();
  }

  private check(): void {
    if (this.failure !== undefined && !this.host.stopping())
      throw new Error(`the radio "${this.radio}": ${this.failure}.`);
  }

  private startServer({ host, port }: Address, device: number): void {
    let said = "";
    this.server = spawn("rtl_tcp", ["-a", host, "-p", String(port), "-d", String(device)], {
      stdio: ["ignore", "ignore", "pipe"],
    });
    this.server.stderr?.on("data", (text) => {
      said = `${said}${text}`.slice(-300);
    });
    this.server.on("error", () => this.fail('rtl_tcp is not installed. It is in the package "rtl-sdr"'));
    this.server.on("close", () =>
      this.fail(`rtl_tcp ended: ${printable(said.trim().split("\n").at(-1) ?? "").replace(/\.$/, "")}`),
    );
  }

  private send(command: keyof typeof COMMANDS, value: number): void {
    const bytes = Buffer.alloc(5, COMMANDS[command]);
    bytes.writeUInt32BE(Math.round(value) >>> 0, 1);
    this.socket?.write(bytes);
  }

  private receive(given: Buffer, address: Address): void {
    const head = given.subarray(0, GREETING.bytes - this.greeting.length);
    this.greeting = Buffer.concat([this.greeting, head]);
    if (!GREETING.text.startsWith(this.greeting.toString("latin1", 0, 4))) {
      this.fail(`${formatAddress(address)} is not an rtl_tcp server`);
      return;
    }
    const early = Math.min(this.skipped, given.length - head.length);
    this.skipped -= early;
    // It keeps reading when the graph is behind: the server would drop samples too, and not say how many.
    this.feed.pushOrLose(given.subarray(head.length + early));
    this.host.wake();
  }
}
