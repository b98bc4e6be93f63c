/** A sweep is what a scope shows at once: one stretch of time on one or more streams. */
import type { StreamType } from "../../block/index.ts";
import type { Panel } from "../../graph/index.ts";

export type View = NonNullable<Panel["view"]>;

export interface SweepSpec {
  /** Outputs, as `block` or `block.port`. The first one triggers. */
  readonly streams: readonly string[];
  /** Seconds. By default it suits the first stream's rate. */
  readonly span?: number;
  readonly trigger?: Panel["trigger"];
  /** The amplitude that begins a burst. Without it, a tag or a sudden rise does. */
  readonly level?: number;
  /** Asks for a spectrum of each trace, with this many bins at most. */
  readonly bins?: number;
}

export interface Spectrum<Values = Float32Array> {
  /** The frequency of the first bin, and the step to the next. */
  readonly first: number;
  readonly step: number;
  readonly power: Values;
}

export interface Trace<Samples = Float32Array> {
  readonly type: StreamType;
  readonly rate: number;
  /** Seconds from the sweep's origin to the first sample. */
  readonly offset: number;
  readonly samples: Samples;
  readonly spectrum?: Spectrum<Samples>;
  /** The first few tags, with their seconds from the origin. */
  readonly tags?: readonly { readonly x: number; readonly label: string }[];
}

export interface Sweep<Samples = Float32Array> {
  /** The stream time of the trigger, in seconds. */
  readonly origin: number;
  /** Seconds from the origin to each end. */
  readonly from: number;
  readonly to: number;
  readonly traces: readonly Trace<Samples>[];
}

export const DEFAULT_BINS = 1024;
export const BINS = [256, 512, 1024, 2048, 4096, 8192];

/** A longer sweep is cut to this. */
export const MOST_SAMPLES = 2 ** 18;

/** 1024 samples, or fewer on a stream too slow to fill them four times a second. */
export function defaultSamples(rate: number): number {
  return 2 ** Math.max(6, Math.min(10, Math.floor(Math.log2(rate / 4))));
}
