/**
 * What a radio back end provides. A radio has one clock: sample n of any of its streams, received or sent, is at
 * n / rate after the radio's time zero.
 */

import type { Message, Param, Time } from "../../core/block/index.ts";
import type { BindContext, GraphBlock, Located, Service } from "../../core/graph/index.ts";

/** What a flowgraph asks of one stream. All that depends on the device stands in the radios file. */
export interface Tuning {
  readonly frequency: number;
  readonly rate: number;
}

/** A uhd.source or uhd.sink of the graph. */
export interface Antenna extends Tuning {
  readonly block: GraphBlock;
  /** Which of the radio's antennas the stream uses, from 0. */
  readonly antenna: number;
}

/** A radio that the graph uses, with what the radios file says of it. */
export interface Radio<Settings = unknown> {
  readonly name: string;
  readonly settings: Settings;
  /** Its entry in the radios file, for errors. */
  readonly source: Located;
  readonly receivers: readonly Antenna[];
  readonly transmitters: readonly Antenna[];
}

/** Each is counted in the summary and published as a `radio` event. */
export type Incident = "overflow" | "late_burst" | "underflow" | "sequence_error" | "time_error" | "timeout";

/** What a stream may ask of the block that holds it. */
export interface StreamHost {
  readonly seed: number;
  report(incident: Incident, fields?: Message): void;
  /** The block's figures in the summary, for the stream to add its own to. */
  readonly figures: Record<string, number | string>;
  warn(text: string): void;
  /** The run has been told to stop, or has failed. */
  stopping(): boolean;
  /** The stream waits for its device; it is asked again within `ms`, or sooner after `wake`. */
  wait(ms?: number): void;
  wake(): void;
}

export interface ReceiveHost extends StreamHost {
  /** `length` samples from absolute `index` on were lost. `read` gives zeros for them. */
  gap(index: number, length: number): void;
  /** There will be no samples after this call's, as at the end of a recording. */
  end(): void;
}

export interface TransmitHost extends StreamHost {
  /** Sends to the receivers that the back end connected to this block's hidden `air` port. */
  radiate(value: Message, time: Time): void;
}

interface Stream {
  start?(): void | Promise<void>;
  /** Called on every way out. A transmit stream has stopped sending when it returns. */
  close?(): void | Promise<void>;
}

export interface ReceiveStream extends Stream {
  /** Fills the start of `into` with the samples from `index` on, and says how many. Throws if the device is lost. */
  read(into: Float32Array, index: number): number;
  /** Takes what was radiated to it, before the samples that it falls among are read. */
  hear?(value: Message, time: Time): void;
  /** If the radio's clock is not the air's: the time on it up to which it can read, once the air is known to `time`. */
  inputTime?(time: Time): Time;
  /** Tunes to another frequency within the channel's `reach`, from sample `index` on or as soon after as it can. */
  retune?(frequency: number, index: number): void;
  /** Takes the block's `levels`, when it is made and whenever they change. */
  setLevels?(levels: Readonly<Record<string, number>>): void;
}

export interface TransmitStream extends Stream {
  /**
   * Takes the next piece of a burst, whose first sample leaves at `index`, and says how many samples it took; the
   * rest is offered again. A burst that would be late is taken, dropped and reported. `samples` is only lent.
   */
  write(samples: Float32Array, index: number, first: boolean, last: boolean): number;
  /** If the radio's clock is not the air's: the earliest time in the air that samples from `time` on can reach. */
  outputTime?(time: Time): Time;
}

/** The `binding` of a uhd.source or uhd.sink. It must be plain data apart from `open`. */
export interface Channel<Host, S> {
  /** The rate the radio really runs at. A service may correct it when it opens the device. */
  rate: number;
  open(host: Host): S;
}

export interface ReceiveChannel extends Channel<ReceiveHost, ReceiveStream> {
  /** The lowest and the highest frequency that its stream can `retune` to while it runs. */
  readonly reach?: readonly [number, number];
}

export interface TransmitChannel extends Channel<TransmitHost, TransmitStream> {
  /**
   * Zeros that uhd.sink appends to a burst before it flags the end, so that the radio's filters empty; 0 by default.
   * Bursts closer than this reach `write` as one. It is read once the service is open.
   */
  readonly padding?: number;
}

export interface RadioBackend<Settings = unknown> {
  /** As `backend` names it in a radios file. */
  readonly name: string;
  /** One radio's entry, apart from `backend`. */
  readonly settings: Param<Settings>;
  /** It honours each stream's `antenna`. Without this, any antenna but 0 is refused. */
  readonly severalAntennas?: boolean;
  /** A setting that brings a radio into the run although no block names it, as an interferer's signal does. */
  readonly ownSignal?: string;
  /** Top-level sections of the radios file that are this back end's to read. */
  readonly sections?: Readonly<Record<string, Param<unknown>>>;
  /** Sets the `binding` of each antenna's block to a channel. It opens nothing: that is for the service. */
  bind(radios: readonly Radio<Settings>[], context: BindContext): Service | undefined | Promise<Service | undefined>;
}
