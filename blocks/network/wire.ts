/** What the UDP and TCP blocks share. */
import {
  type ANY,
  type BlockContext,
  type BlockInstance,
  boolean,
  type DeclaredPorts,
  GAP,
  type Message,
  type MessageOutput,
  message,
  number,
  optional,
  type Plan,
  type StreamInput,
  type StreamOutput,
  ValueError,
} from "../../core/block/index.ts";
import { FRAME_FIELDS, FRAMES_IN, toFrame } from "../coding/index.ts";
import { Codec, datatypeOfFormat, FiniteCheck, STREAM_FORMAT, typesOfFormat } from "../file/index.ts";
import { Losses, tickOf } from "../message/index.ts";
import { ADDRESS, parseAddress } from "./address.ts";
import { MOST_WAITING, SampleFeed } from "./feed.ts";
import type { Unframed } from "./framing.ts";

export const WIRE = {
  address: ADDRESS,
  packets: boolean({
    default: false,
    description: "Carries the bytes of messages in place of a stream. Its port is then a message port.",
  }),
  format: STREAM_FORMAT,
};

export const SOURCE = {
  rate: optional(number({ unit: "Hz", exclusiveMinimum: 0, description: "A stream's sample rate." })),
  timeout: optional(
    number({ unit: "s", exclusiveMinimum: 0, description: "Ends after this much silence, once something has come." }),
  ),
};

interface Wire {
  readonly address: string;
  readonly packets: boolean;
  readonly format: string;
  readonly rate?: number;
  readonly timeout?: number;
}

export const sourcePorts = (wire: Wire): { outputs: DeclaredPorts } => ({
  outputs: { out: wire.packets ? message(FRAME_FIELDS, { open: true }) : typesOfFormat(wire.format) },
});
export const sinkPorts = (wire: Wire): { inputs: DeclaredPorts } => ({
  inputs: { in: wire.packets ? FRAMES_IN : typesOfFormat(wire.format) },
});

export function planSink({ address, packets, format }: Wire): Plan {
  parseAddress(address);
  if (packets && format) throw new ValueError("it is for streams, not packets.", "format");
  return {};
}

export function planSource(wire: Wire): Plan {
  planSink(wire);
  if (wire.packets === (wire.rate !== undefined))
    throw new ValueError('give either "rate", for a stream, or "packets".');
  return { rate: wire.rate };
}

/** What has come from a socket, and the running source that gives it out. */
export class Inbox {
  readonly losses: Losses;
  /** Of a stream. */
  readonly feed: SampleFeed | undefined;
  private readonly packets: Unframed[] = [];
  private packetBytes = 0;
  private heardAt: number | undefined;
  private ended = false;
  private failure: Error | undefined;
  private lost = 0;

  constructor(
    private readonly wire: Wire,
    private readonly context: BlockContext<unknown, { out: typeof ANY }>,
  ) {
    this.losses = new Losses(context.warn);
    if (!wire.packets) this.feed = new SampleFeed(datatypeOfFormat(wire.format, context.outputs.out.type));
  }

  get full(): boolean {
    return this.feed?.full ?? this.packetBytes >= MOST_WAITING;
  }

  get heard(): boolean {
    return this.heardAt !== undefined;
  }

  add(packet: Unframed): void {
    if (this.feed) this.feed.push(packet.bytes as Buffer);
    else {
      this.packets.push(packet);
      this.packetBytes += sizeOf(packet);
    }
    this.heardAt = performance.now();
    this.context.wake();
  }

  lose(samples: number, why: string): void {
    this.feed?.lose(samples);
    this.lost += samples;
    this.context.warn(`${why} Zeros and a gap tag stand in for their samples.`);
  }

  /** What has come is still given out first. */
  end(failure?: Error): void {
    this.ended = true;
    this.failure ??= failure;
    this.context.wake();
  }

  /** `taken` is called whenever there may be room again. */
  source(taken: () => void = () => {}): Pick<BlockInstance, "work" | "tick" | "summary"> {
    const { feed, context } = this;
    const check = new FiniteCheck(context.warn);
    const summary = (): Record<string, number> => ({
      ...this.losses.figures,
      ...(this.lost > 0 && { lost_samples: this.lost }),
      ...(check.count > 0 && { nonfinite_read: check.count }),
    });
    if (feed) return { summary, work: () => this.give(feed, context.outputs.out, check, taken) };
    const next = (): Message | undefined => {
      const packet = this.packets.shift();
      if (!packet) return undefined;
      this.packetBytes -= sizeOf(packet);
      taken();
      return { ...toFrame(packet.bytes), ...(packet.port !== undefined && { port: packet.port }) };
    };
    return {
      summary,
      tick: tickOf({ next, over: () => this.over() }, context.outputs.out as unknown as MessageOutput, context),
    };
  }

  private give(feed: SampleFeed, out: StreamOutput, check: FiniteCheck, taken: () => void): void {
    const { samples } = out;
    const count = feed.read([samples], out.count, (offset, length) => out.tag(offset, GAP, length));
    if (out.type === "bit") for (let n = 0; n < count; n++) samples[n] &= 1;
    if (samples instanceof Float32Array) check.scan(samples, out.width, count, out.index);
    out.produce(count);
    taken();
    if (count > 0 || !feed.empty) return;
    if (this.over()) {
      if (feed.leftOver > 0)
        this.context.warn(`the last ${feed.leftOver} bytes are no whole sample. Is "format" right?`);
      this.context.finish();
    } else this.context.wait(20);
  }

  private over(): boolean {
    if (this.failure) throw this.failure;
    return this.ended || performance.now() - (this.heardAt ?? Number.NaN) > 1000 * Number(this.wire.timeout);
  }
}

/** With what it takes to keep one, so that empty packets count too. */
const sizeOf = ({ bytes }: Unframed): number => bytes.length + 1024;

/** Turns a sink's samples into bytes. */
export class Packer {
  readonly sampleBytes: number;
  private readonly codec: Codec;

  constructor(
    wire: Wire,
    private readonly input: StreamInput,
    private readonly warn: (text: string) => void,
  ) {
    const datatype = datatypeOfFormat(wire.format, input.type);
    this.sampleBytes = datatype.size * input.width;
    this.codec = new Codec(datatype, 1, 2 ** 17);
  }

  /** Consumes as many as it can at once, in multiples of `unit` until the stream ends. */
  take(unit = 1): Buffer {
    const { input, codec } = this;
    const most = Math.min(input.count, codec.frames);
    const count = input.ended && most === input.available ? most : most - (most % unit);
    codec.encode(0, count, input.samples, 0);
    input.consume(count);
    if (codec.clipped > 0) this.warn("values beyond ±1 were clipped.");
    return Buffer.from(codec.pack(count));
  }
}
