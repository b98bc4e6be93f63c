/** What a plugin can offer. The built-in families use this same interface. */
import type { Command } from "commander";
import type { Block, Time } from "../../block/index.ts";
import type { Located } from "../syntax/located.ts";
import type { Place, Problems } from "../syntax/problems.ts";
import type { Endpoint, GraphBlock, Side } from "../topology.ts";

/** Something outside the blocks that lives as long as a run, such as a device. */
export interface Service {
  /** It has a clock of its own, as a radio has, so the monitor neither paces nor pauses the run. */
  readonly clocked?: boolean;
  /** It takes sound from the microphone of the monitor's page, in one channel at this rate. */
  readonly microphone?: { readonly rate: number; take(samples: Float32Array): void };
  /** Called before any block is made. Rates are worked out again afterwards, so a device may coerce them. */
  open?(context: { warn(text: string): void }): Promise<void>;
  /** Called on every way out, after the blocks have closed, even if `open` failed. */
  close?(): Promise<void>;
}

/** What `bind` sees: the flat graph, before its types and rates are checked. */
export interface BindContext {
  readonly blocks: readonly GraphBlock[];
  readonly plugins: readonly Plugin[];
  readonly problems: Problems;
  /** The radios file with its parameters substituted, if there is one. */
  readonly radios?: Located;
  /** The user lets sinks replace files that exist. */
  readonly overwrite: boolean;
  /** Tells of a file that the run reads and no block names, so that nothing writes over it. */
  reads(path: string): void;
  /**
   * Adds the block or subgraph that `entry` describes, as if it stood under `name` in the top graph's `blocks`, and
   * gives its ports by name. Nothing if it is faulty, which has then been reported.
   */
  add(name: string, entry: Located): Promise<Record<Side, Map<string, Endpoint[]>> | undefined>;
  /** The rate of a stream output that `add` gave, of an entry without inputs. NaN if a fault will be reported. */
  rateOf(output: Endpoint): number;
  /** Adds a connection that the flowgraph does not show. Only one of messages can have a latency. */
  connect(from: Endpoint, to: Endpoint, place: Place, latency?: Time): void;
}

/** What `foresee` sees: the blocks of the first two of `count` copies. */
export interface Foresight extends Pick<BindContext, "radios" | "problems"> {
  readonly copies: readonly (readonly GraphBlock[])[];
  readonly count: number;
}

export interface Plugin {
  readonly name: string;
  readonly blocks?: readonly Block[];
  /** Flowgraphs that are used like blocks, by type. Each is an absolute path, or `new URL(name, import.meta.url)`. */
  readonly subgraphs?: Readonly<Record<string, string | URL>>;
  /** Radio back ends, for the radio family to choose among by name. */
  readonly radios?: readonly { readonly name: string }[];
  /** JSON Schemas of the plugin's own file formats, by file name. */
  schemas?(plugins: readonly Plugin[]): Readonly<Record<string, object>>;
  /** Adds commands to the command line. */
  commands?(program: Command): void;
  /** The other files that are read or written when a block is given `path`. */
  companions?(path: string, role: "read" | "write"): readonly string[];
  /** Memory for stream buffers, placed as the plugin's native code likes it. The first plugin that offers it is used. */
  allocate?(bytes: number): Uint8Array;
  /** Ties blocks to what lies outside the flowgraph. It only reads: anything that opens goes in the service. */
  bind?(context: BindContext): Service | undefined | Promise<Service | undefined>;
  /** Reports, before many copies are made, that `bind` would give them more connections than a graph may have. */
  foresee?(context: Foresight): void;
  /** The entry of a block that records a stream to `file`, for `--record`. The first plugin that offers it is used. */
  recorder?(file: string): Readonly<Record<string, unknown>>;
}

export function definePlugin(plugin: Plugin): Plugin {
  return plugin;
}
