/** A block's one definition: name, text, parameters, ports and behaviour. */
import type { Fields, Values } from "./params.ts";
import type { Arrays, Handlers, Inputs, Message, Outputs, PortSpecs, Samples, StreamType } from "./ports.ts";
import type { Random } from "./random.ts";
import type { Time } from "./time.ts";

/** What the loader must know about a block's timing before anything runs. */
export interface Plan {
  /** Output sample rate. A source must give it; otherwise it is the input rate × interpolation / decimation. */
  readonly rate?: number;
  /** `process` turns every `decimation` input samples into `interpolation` output samples. */
  readonly interpolation?: number;
  readonly decimation?: number;
  /** The ratio is only nominal. Such a block uses `work`, passes tags on itself, and writes TIME tags. */
  readonly varying?: boolean;
  /** Seconds by which every output runs ahead of the inputs. It makes a loop legal. */
  readonly latency?: number;
  /** The stream inputs may differ in rate. Needs `work`. */
  readonly mixedRates?: boolean;
  /** Roughly the nanoseconds that a sample takes, 1 by default. It only guides how blocks are spread over threads. */
  readonly cost?: number;
}

export interface PlanContext {
  /** Rate of the stream inputs; NaN for a block without any. */
  readonly rate: number;
  /** The type each stream port resolved to. */
  readonly inputs: Readonly<Record<string, StreamType>>;
  readonly outputs: Readonly<Record<string, StreamType>>;
  /** What a plugin's `bind` attached to this block. */
  readonly binding: unknown;
}

export interface BlockContext<I = PortSpecs, O = PortSpecs> {
  /** The block's name in the flat graph, such as `relay[2]/rotate`. */
  readonly path: string;
  readonly inputs: Inputs<I>;
  readonly outputs: Outputs<O>;
  /** This block's own random stream, keyed by the seed and its path. */
  readonly random: Random;
  /** The run's seed, for randomness that several blocks share. */
  readonly seed: number;
  readonly binding: unknown;
  /** The run has been told to stop and is draining. */
  readonly stopping: boolean;
  /** Publishes an event. The definition must say `events: true`. */
  event(name: string, fields: Message, time: Time): void;
  /** Tells the user on stderr. A repeated text is shown once. */
  warn(text: string): void;
  /** Ends this block when the current call returns. */
  finish(): void;
  /** From `work`: the block waits for the outside world, so this is no stall. It is called again within `ms`. */
  wait(ms?: number): void;
  /** From a callback: what the block waited for has come. */
  wake(): void;
}

/** A running block. It has `process` or `work` if it has streams, and a handler in `on` for each message input. */
export interface BlockInstance<P = Record<string, unknown>, I = PortSpecs, O = PortSpecs> {
  /** Fills every output from the inputs, at the planned ratio. Each input begins with `history` earlier samples. */
  process?(inputs: Arrays<I>, outputs: Arrays<O>): void;
  /**
   * Reads and writes the context's ports, and says how much with `consume` and `produce`. Once an input has ended,
   * the block ends with the first call that has room to write and does nothing.
   */
  work?(): void;
  /** Each handler runs just before the first sample at or after the message's time. */
  readonly on?: Handlers<I>;
  /** For a source of messages alone: called at time 0, then at each time it returns. Infinity ends it. */
  tick?(time: Time): Time;
  /** Earlier samples kept before each input; zeros at the start. */
  readonly history?: number;
  /** `process` gives the same if its first output is the very array of its first input. That saves a buffer in cache. */
  readonly inPlace?: boolean;
  /** The most input samples `work` must see at once to make progress. */
  readonly lookahead?: number;
  /** The least room `work` needs on its outputs. */
  readonly frame?: number;
  /** Input samples by which a feature comes out later (a filter's group delay). Tags move with it. */
  readonly tagDelay?: number;
  /** Whether an input tag is copied to the outputs; all are by default, except through a block whose rate varies. */
  passesTag?(key: string): boolean;
  /** The earliest time of a message not yet emitted, for a block that stamps messages earlier than its input. */
  horizon?(): Time;
  /** Takes new values of tunable parameters. Throwing refuses them. */
  update?(params: P): void;
  /** Opens files, sockets and devices. Sources start before sinks. */
  start?(): void | Promise<void>;
  /** The inputs have ended at `time`: the last chance to emit messages. */
  flush?(time: Time): void;
  /** Releases what `start` took. Called on every way out. */
  close?(): void | Promise<void>;
  /** Figures for the run's summary, read after `close`. Numbers of the same name add up over blocks. */
  summary?(): Readonly<Record<string, number | string | null>>;
}

export interface BlockDefinition<
  F extends Fields = Fields,
  I extends PortSpecs = PortSpecs,
  O extends PortSpecs = PortSpecs,
> {
  /** `family.name` */
  readonly type: string;
  /** One sentence. */
  readonly summary: string;
  /** More for the manual, in Markdown: the formula, and the limits. */
  readonly description?: string;
  readonly params?: F;
  readonly inputs?: I;
  readonly outputs?: O;
  /** Parameters of a typical use, as a flowgraph would give them. Shown in the manual, and run by the tests. */
  readonly example?: Readonly<Record<string, unknown>>;
  /** The block calls `event`. */
  readonly events?: boolean;
  /** Ports that depend on the parameters. They replace or add to the declared ones. May throw a ValueError. */
  ports?(params: Values<F>): { readonly inputs?: PortSpecs; readonly outputs?: PortSpecs };
  /** Checks the parameters together and states the timing. It changes nothing, and may throw a ValueError. */
  plan?(params: Values<F>, context: PlanContext): Plan;
  /** Builds the state. Anything that touches the outside world belongs in `start`. */
  create(params: Values<F>, context: BlockContext<I, O>): BlockInstance<Values<F>, I, O>;
}

/** A running block with its port and parameter types forgotten. */
export type AnyInstance = Omit<BlockInstance, "process" | "on"> & {
  process?(inputs: Record<string, Samples>, outputs: Record<string, Samples>): void;
  readonly on?: Readonly<Record<string, (value: Message, time: Time) => void>>;
};

/** A definition with its port and parameter types forgotten, as registries hold it. */
export type Block = Omit<BlockDefinition, "create"> & {
  create(params: Record<string, unknown>, context: BlockContext<unknown, unknown>): AnyInstance;
};

type None = Record<never, never>;

export function defineBlock<
  F extends Fields = None,
  const I extends PortSpecs = None,
  const O extends PortSpecs = None,
>(definition: BlockDefinition<F, I, O>): Block {
  return definition as unknown as Block;
}
