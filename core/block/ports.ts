/** How a block declares its ports, and what it holds of them while it runs. */
import type { Fields, Values } from "./params.ts";
import type { Tag } from "./tags.ts";
import type { Time } from "./time.ts";

/** `complex` is interleaved float32; `bit` is one bit a byte. */
export type StreamType = "complex" | "real" | "byte" | "bit";
export type Samples = Float32Array | Uint8Array;

/** As a port type: any stream. Ports of one block that list the same choice of types get the same type. */
export const ANY = ["complex", "real", "byte", "bit"] as const;
/** As a port type: complex or real. */
export const SIGNAL = ["complex", "real"] as const;

/** Array elements a sample. */
export function widthOf(type: StreamType): 1 | 2 {
  return type === "complex" ? 2 : 1;
}

export function allocate(type: StreamType, count: number): Samples {
  return type === "complex" || type === "real" ? new Float32Array(count * widthOf(type)) : new Uint8Array(count);
}

export interface MessageSpec<F extends Fields = Fields> {
  readonly fields: F;
  readonly description?: string;
  /** An input that may stay unconnected. */
  readonly optional?: boolean;
  /** An output whose messages carry more fields than it declares, such as those it passes on. */
  readonly open?: boolean;
  /**
   * An input whose messages are handed over early, before the samples they fall among, rather than at their sample.
   * They keep their order only within one connection.
   */
  readonly ahead?: boolean;
  /** Wired by a plugin, not by flowgraphs. */
  readonly hidden?: boolean;
}

/** A message port. An output fits an input when it has every field the input needs. */
export function message<F extends Fields>(fields: F, options: Omit<MessageSpec, "fields"> = {}): MessageSpec<F> {
  return { fields, ...options };
}

export type PortSpec = StreamType | readonly StreamType[] | MessageSpec;
export type PortSpecs = Readonly<Record<string, PortSpec>>;

export function isMessage(spec: PortSpec): spec is MessageSpec {
  return typeof spec === "object" && "fields" in spec;
}

/** A message's fields. Receivers share one object, so they never change it. */
export type Message = Readonly<Record<string, unknown>>;

/** Offsets count samples from `index`, where the current call begins. */
interface StreamPort<S extends Samples> {
  readonly type: StreamType;
  readonly width: 1 | 2;
  readonly rate: number;
  /** Absolute index of the next sample. */
  readonly index: number;
  /** How many samples `work` may take or give now. A pending message, a pause or the run's end cuts it short. */
  readonly count: number;
  /** For `work`: an input's history and then its `available` samples, or an output's room. */
  readonly samples: S;
  timeAt(offset: number): Time;
  /** The offset of the first sample at or after `time`. */
  offsetAt(time: Time): number;
}

export interface StreamInput<S extends Samples = Samples> extends StreamPort<S> {
  /** Samples that can be looked at: `count` or more. A frame that begins within `count` may be consumed whole. */
  readonly available: number;
  /** No samples will follow those available. */
  readonly ended: boolean;
  /** The tags on the next `count` samples, in order. */
  tags(count: number): readonly Tag[];
  /** For `work`: takes effect when the call returns. */
  consume(count: number): void;
}

export interface StreamOutput<S extends Samples = Samples> extends StreamPort<S> {
  readonly connected: boolean;
  /** Tags a sample of this call or a later one. */
  tag(offset: number, key: string, value?: unknown, origin?: unknown): void;
  /** For `work`: takes effect when the call returns. */
  produce(count: number): void;
}

export interface MessageInput {
  readonly connected: boolean;
  /** The time at which the last producer ended, once all its messages are delivered; until then Infinity. */
  readonly endTime: Time;
}

export interface MessageOutput<T = Message> {
  readonly connected: boolean;
  /** Times never go back. The block's declared latency is added. */
  emit(value: T, time: Time): void;
}

type ArrayFor<T> = T extends "complex" | "real" ? Float32Array : Uint8Array;
export type SamplesOf<P> = P extends readonly (infer T)[] ? ArrayFor<T> : ArrayFor<P>;
type OptionalKeys<T> = { [K in keyof T]: undefined extends T[K] ? K : never }[keyof T];
type Loosened<T> = Omit<T, OptionalKeys<T>> & Partial<Pick<T, OptionalKeys<T>>>;
export type MessageOf<P> = P extends MessageSpec<infer F> ? Loosened<Values<F>> & Message : never;

export type Arrays<P> = { readonly [K in keyof P as P[K] extends MessageSpec ? never : K]: SamplesOf<P[K]> };
export type Inputs<P> = {
  readonly [K in keyof P]: P[K] extends MessageSpec ? MessageInput : StreamInput<SamplesOf<P[K]>>;
};
export type Outputs<P> = {
  readonly [K in keyof P]: P[K] extends MessageSpec ? MessageOutput<MessageOf<P[K]>> : StreamOutput<SamplesOf<P[K]>>;
};
export type Handlers<P> = {
  readonly [K in keyof P as P[K] extends MessageSpec ? K : never]: (value: MessageOf<P[K]>, time: Time) => void;
};
