/** A block's one definition: name, text, parameters, ports and behaviour. */
import type { Items, ItemType, StreamType } from "./items.ts";
import type { Fields, Values } from "./params.ts";
import type { Arrays, DeclaredPorts, Handlers, Inputs, Message, Outputs, PortSpecs, StreamTypesOf } from "./ports.ts";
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
  /** Input samples by which a feature comes out later, such as a filter's group delay. Tags move with it. */
  readonly delay?: number;
  /**
   * Input samples until its output no longer depends on the zeros before the stream; twice `delay` by default.
   * Negative if it drops that many.
   */
  readonly settling?: number;
  /** Zeros that it is given after the last input sample, to push out what it holds. */
  readonly drain?: number;
  /** Input samples that it must see beyond those that it takes. A loop needs that much more latency. */
  readonly hold?: number;
  /** It takes its input in multiples of this many samples; `decimation` by default. */
  readonly stride?: number;
  /** It is planned again once `pathDelay` is known, so that it can make up for the blocks in its path. */
  readonly compensates?: boolean;
  /** It ends after this many seconds of input, so what feeds only it need not run further. */
  readonly lasts?: number;
  /** The stream inputs may differ in rate. Needs `work`. */
  readonly mixedRates?: boolean;
  /** Roughly the nanoseconds that a sample takes, 1 by default. It only guides how blocks are spread over threads. */
  readonly cost?: number;
}

export interface PlanContext<T extends ItemType = StreamType> {
  /** Rate of the stream inputs; NaN for a block without any. */
  readonly rate: number;
  /** The type each stream port resolved to. */
  readonly inputs: Readonly<Record<string, T>>;
  readonly outputs: Readonly<Record<string, T>>;
  /** What a plugin's `bind` attached to this block. */
  readonly binding: unknown;
  /** For a block that `compensates`: the seconds by which the others delay its stream, from source to sink. */
  readonly pathDelay: number;
}

export interface BlockContext<I = PortSpecs, O = PortSpecs> {
  /** The block's name in the flat graph, such as `relay[2]/rotate`. */
  readonly path: string;
  /** What its `plan` gave, for its present parameters. */
  readonly plan: Plan;
  /** What its `plan` was told, for the present parameters of its path. */
  readonly pathDelay: number;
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
  /** The time of the message or timer that is being handled, or that was handled last. */
  readonly now: Time;
  /**
   * Calls back at a stream time, after the messages of that time and before its sample. Gives the function that
   * cancels it. The definition must say `timers: true`.
   */
  setTimer(time: Time, callback: (time: Time) => void): () => void;
  /** Tells the user on stderr. A repeated text is shown once. */
  warn(text: string): void;
  /** Ends this block when the current call returns. */
  finish(): void;
  /** From `work` or `tick`: the block waits for the outside world, so this is no stall. It is called again within `ms`. */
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
  /** For a source of messages alone: called at time 0, then at each time it returns. Infinity ends it, unless it has timers. */
  tick?(time: Time): Time;
  /** Earlier samples kept before each input; zeros at the start. */
  readonly history?: number;
  /** `process` gives the same if its first output is the very array of its first input. That saves a buffer in cache. */
  readonly inPlace?: boolean;
  /** The most input samples `work` must see at once to make progress. */
  readonly lookahead?: number;
  /** The least room `work` needs on its outputs. */
  readonly frame?: number;
  /** Input samples by which tags move, where that is not the plan's `delay`. */
  readonly tagDelay?: number;
  /** Whether an input tag is copied to the outputs; all are by default, except through a block whose rate varies. */
  passesTag?(key: string): boolean;
  /**
   * For a mixer: the hertz by which it now moves its input's spectrum up, or NaN if no one number says that. The
   * centre frequency that tags state moves down by as much, or becomes unknown.
   */
  frequencyShift?(): number;
  /** The earliest time of a message not yet emitted, for a block that stamps messages earlier than its input. */
  horizon?(): Time;
  /** For a block with a clock of its own: the time on that clock of a time on its `ahead` inputs. It never decreases. */
  inputTime?(time: Time): Time;
  /** The reverse: the time that its message outputs carry for a time on its own clock. It is never negative. */
  outputTime?(time: Time): Time;
  /** Takes new values of tunable parameters. Throwing refuses them. */
  update?(params: P): void;
  /** Opens files, sockets and devices. Sources start first, and blocks that write files last. */
  start?(): void | Promise<void>;
  /** For a block with timers and no streams: its inputs have ended. It goes on until its last timer has fired. */
  ended?(time: Time): void;
  /** The inputs have ended at `time`: the last chance to emit messages. */
  flush?(time: Time): void;
  /** Releases what `start` took. Called on every way out. */
  close?(): void | Promise<void>;
  /** Figures for the run's summary, read after `close`. Numbers of the same name add up over blocks. */
  summary?(): Readonly<Record<string, number | string | null>>;
}

export interface BlockDefinition<
  F extends Fields = Fields,
  I extends DeclaredPorts = DeclaredPorts,
  O extends DeclaredPorts = DeclaredPorts,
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
  /** The block calls `setTimer`. */
  readonly timers?: boolean;
  /** Ports that depend on the parameters. They replace or add to the declared ones. May throw a ValueError. */
  ports?(params: Values<F>): { readonly inputs?: DeclaredPorts; readonly outputs?: DeclaredPorts };
  /** Checks the parameters together and states the timing. It changes nothing, and may throw a ValueError. */
  plan?(params: Values<F>, context: PlanContext<StreamTypesOf<I[keyof I] | O[keyof O]>>): Plan;
  /** Builds the state. Anything that touches the outside world belongs in `start`. */
  create(params: Values<F>, context: BlockContext<I, O>): BlockInstance<Values<F>, I, O>;
}

/** A running block with its port and parameter types forgotten. */
export type AnyInstance = Omit<BlockInstance, "process" | "on"> & {
  process?(inputs: Record<string, Items>, outputs: Record<string, Items>): void;
  readonly on?: Readonly<Record<string, (value: Message, time: Time) => void>>;
};

/** A definition with its port and parameter types forgotten, as registries hold it. */
export type Block = Omit<BlockDefinition, "create"> & {
  create(params: Record<string, unknown>, context: BlockContext<unknown, unknown>): AnyInstance;
};

type None = Record<never, never>;

export function defineBlock<
  F extends Fields = None,
  const I extends DeclaredPorts = None,
  const O extends DeclaredPorts = None,
>(definition: BlockDefinition<F, I, O>): Block {
  return definition as unknown as Block;
}
