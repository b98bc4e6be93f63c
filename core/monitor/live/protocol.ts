/**
 * What the page and the server say to each other. The page asks for news when it has drawn the last, and the server
 * never sends unasked, so nothing can queue up for a slow browser.
 */
import type { Schema } from "../../block/index.ts";
import type { Panel } from "../../graph/index.ts";
import type { RunStatus } from "../../runtime/index.ts";
import type { Outline } from "../diagram/outline.ts";
import type { Events } from "../probe/history.ts";
import type { Sweep, SweepSpec } from "../signal/sweep.ts";

/** The bytes of a typed array. */
export type Base64 = string;

export interface Control {
  /** As `Run.set` takes it. */
  readonly name: string;
  readonly label: string;
  readonly schema: Schema;
  /** The slider's ends, if the graph gives them. */
  readonly range?: readonly [number, number];
  /** The rate of its block's streams. */
  readonly rate?: number;
}

/** The answer to `describe`. */
export interface Description {
  /** Differs from run to run. */
  readonly id: string;
  readonly title: string;
  readonly description: string;
  readonly seed: number;
  readonly duration?: number;
  /** A device sets the pace, so the page cannot. */
  readonly clocked: boolean;
  /** The rate at which the graph takes the page's microphone, if it does. */
  readonly microphone?: number;
  readonly outline: Outline;
  readonly types: Readonly<Record<string, { summary: string; params: Readonly<Record<string, Schema>> }>>;
  /** With `elsewhere`, the panel's probe may be on a node that does not run here. */
  readonly panels: readonly (Panel & { readonly resolved: readonly Control[]; readonly elsewhere?: boolean })[];
}

export interface Poll {
  /** How many of each the page has had. */
  readonly warnings: number;
  readonly probes: readonly (readonly [name: string, seen: number])[];
  readonly messages: readonly (readonly [output: string, seen: number])[];
  readonly sweeps: readonly (readonly [spec: SweepSpec, seen: number])[];
  readonly loads: number;
  /** Parameters whose values it wants. */
  readonly values: readonly string[];
}

/** The answer to `poll`. Lists that answer a list of the poll are in its order, with null for "nothing new". */
export interface News {
  readonly id: string;
  readonly status: RunStatus;
  readonly error?: string;
  readonly time: number;
  /** The pace asked for; null for none. */
  readonly pace: number | null;
  readonly paused: boolean;
  /** Counts the changes of parameters. */
  readonly revision: number;
  readonly warnings: readonly string[];
  readonly incidents: readonly string[];
  readonly probes: readonly (readonly [name: string, events: Events<Base64>])[];
  readonly crowded: boolean;
  readonly messages: readonly (Events<Base64> | null)[];
  readonly sweeps: readonly ({ readonly serial: number; readonly sweep: Sweep<Base64> } | null)[];
  /** Each block's share of a processor core, as float32. */
  readonly loads?: { readonly serial: number; readonly shares: Base64 };
  readonly values: readonly unknown[];
  /** Milliseconds to wait before the next poll. */
  readonly wait: number;
}

export interface Requests {
  describe: { ask: object; answer: Description };
  poll: { ask: Poll; answer: News };
  /** The samples of one or two streams from index `from` on, or from the oldest that are kept, as float32. */
  listen: {
    ask: { streams: readonly string[]; from?: number };
    answer: { rate: number; index: number; channels: readonly Base64[] };
  };
  /** The next float32 samples of the microphone. */
  speak: { ask: { samples: Base64 }; answer: object };
  set: { ask: { name: string; value: unknown }; answer: object };
  pace: { ask: { pace?: number | null; paused?: boolean }; answer: object };
}
