/** How a block declares its ports, and what it holds of them while it runs. */
import type { ElementType, Items, ItemType, Samples, StreamType } from "./items.ts";
import type { Fields, Values } from "./params.ts";
import type { Tag } from "./tags.ts";
import type { Time } from "./time.ts";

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

export type StreamSpec = ItemType | readonly ItemType[];

/** Any number of stream ports of one type. The group `in` has the ports `in0`, `in1` and so on. */
export interface GroupSpec<S extends StreamSpec = StreamSpec> {
  readonly each: S;
  /** A parameter that fixes their number if it is given. Otherwise there are as many as the graph connects. */
  readonly count?: string;
  /** The fewest that make sense: two inputs, or one output, by default. */
  readonly least?: number;
  /** Other names for the first few. */
  readonly names?: readonly string[];
}

export function many<const S extends StreamSpec>(each: S, options: Omit<GroupSpec, "each"> = {}): GroupSpec<S> {
  return { each, ...options };
}

export function isGroup(spec: PortSpec | GroupSpec): spec is GroupSpec {
  return typeof spec === "object" && "each" in spec;
}

export type PortSpec = StreamSpec | MessageSpec;
/** As a definition gives them. In a loaded graph, each group has become its ports. */
export type DeclaredPorts = Readonly<Record<string, PortSpec | GroupSpec>>;
export type PortSpecs = Readonly<Record<string, PortSpec>>;

export function isMessage(spec: PortSpec | GroupSpec): spec is MessageSpec {
  return typeof spec === "object" && "fields" in spec;
}

/** A message's fields. Receivers share one object, so they never change it. */
export type Message = Readonly<Record<string, unknown>>;

/** Offsets count samples from `index`, where the current call begins. */
interface StreamPort<S extends Items, T extends ItemType> {
  readonly type: T;
  /** Array elements an item. */
  readonly width: [T] extends [ElementType] ? 1 | 2 : number;
  /** Elements in a frame; 1 for a stream of samples. Rates, counts and offsets are of frames. */
  readonly length: number;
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

export interface StreamInput<S extends Items = Samples, T extends ItemType = StreamType> extends StreamPort<S, T> {
  /** Samples that can be looked at: `count` or more. A frame that begins within `count` may be consumed whole. */
  readonly available: number;
  /** No samples will follow those available. */
  readonly ended: boolean;
  /** Samples before this index are the start-up of the filters and delays upstream. Nothing should learn from them. */
  readonly startup: number;
  /** The index after the last sample, and so of the first zero of a `drain`. Infinity until the stream has ended. */
  readonly end: number;
  /** The tags on the next `count` samples, in order. */
  tags(count: number): readonly Tag[];
  /** For `work`: takes effect when the call returns. */
  consume(count: number): void;
}

export interface StreamOutput<S extends Items = Samples, T extends ItemType = StreamType> extends StreamPort<S, T> {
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

type ArrayFor<T> = T extends `${"complex" | "real"}${string}`
  ? Float32Array
  : T extends `int16${string}`
    ? Int16Array
    : T extends `int32${string}`
      ? Int32Array
      : Uint8Array;
type TypesOf<P> = P extends readonly (infer T)[] ? T : P;
type TypeOf<P> = [TypesOf<P>] extends [StreamType]
  ? StreamType
  : [TypesOf<P>] extends [ElementType]
    ? ElementType
    : ItemType;
export type StreamTypesOf<P> = TypeOf<P extends MessageSpec ? never : P extends GroupSpec<infer S> ? S : P>;
export type SamplesOf<P> = ArrayFor<TypesOf<P>>;
type InputOf<P> = StreamInput<SamplesOf<P>, TypeOf<P>>;
type OutputOf<P> = StreamOutput<SamplesOf<P>, TypeOf<P>>;
type OptionalKeys<T> = { [K in keyof T]: undefined extends T[K] ? K : never }[keyof T];
type Loosened<T> = Omit<T, OptionalKeys<T>> & Partial<Pick<T, OptionalKeys<T>>>;
export type MessageOf<P> = P extends MessageSpec<infer F> ? Loosened<Values<F>> & Message : never;

export type Arrays<P> = {
  readonly [K in keyof P as P[K] extends MessageSpec ? never : K]: P[K] extends GroupSpec<infer S>
    ? readonly SamplesOf<S>[]
    : SamplesOf<P[K]>;
};
export type Inputs<P> = {
  readonly [K in keyof P]: P[K] extends MessageSpec
    ? MessageInput
    : P[K] extends GroupSpec<infer S>
      ? readonly InputOf<S>[]
      : InputOf<P[K]>;
};
export type Outputs<P> = {
  readonly [K in keyof P]: P[K] extends MessageSpec
    ? MessageOutput<MessageOf<P[K]>>
    : P[K] extends GroupSpec<infer S>
      ? readonly OutputOf<S>[]
      : OutputOf<P[K]>;
};
export type Handlers<P> = {
  readonly [K in keyof P as P[K] extends MessageSpec ? K : never]: (value: MessageOf<P[K]>, time: Time) => void;
};
