/** A checked, flat graph: what the loader gives and the runtime takes. */
import type { Block, Plan, PortSpecs, StreamType, Time } from "../block/index.ts";
import type { GraphDescription } from "./format.ts";
import type { Located } from "./located.ts";
import type { Panel } from "./panels.ts";
import type { Plugin, Service } from "./plugin.ts";
import type { Place } from "./problems.ts";
import type { Registry } from "./registry.ts";

export interface GraphBlock {
  /** Names from the top graph down, joined by `/`: `relay[2]/rotate`. */
  readonly path: string;
  /** Its name in its own file, for messages. */
  readonly name: string;
  readonly definition: Block;
  /** In SI units, with defaults filled in. */
  readonly params: Record<string, unknown>;
  /** Its entry in the file. */
  readonly source: Located;
  readonly inputs: PortSpecs;
  readonly outputs: PortSpecs;
  /** Its parameters are wrong and that has been reported, so it takes part only in the checks of wiring. */
  faulty: boolean;
  readonly inputTypes: Record<string, StreamType>;
  readonly outputTypes: Record<string, StreamType>;
  plan: Plan;
  /** The rate of its stream outputs; NaN if it has none. */
  rate: number;
  binding?: unknown;
}

export interface Endpoint {
  readonly block: GraphBlock;
  readonly port: string;
}

export interface Connection {
  readonly from: Endpoint;
  readonly to: Endpoint;
  readonly place: Place;
  /** Made by a plugin, as the links of the simulated air are. */
  readonly hidden?: boolean;
  /** Added to the time of every message that crosses it. */
  readonly latency?: Time;
}

export interface LoadOptions {
  /** Values for the graph's parameters, and for those of its radios file. */
  readonly set?: Readonly<Record<string, unknown>>;
  /** For values in `set` that were written elsewhere: what errors call the place, and what its paths are relative to. */
  readonly origins?: Readonly<Record<string, { readonly label: string; readonly directory: string }>>;
  /** A radios file, in place of the one the graph names. */
  readonly radios?: string;
  /** Keeps only this node of the graph, and the blocks that it alone feeds. */
  readonly only?: string;
  /** Lets sinks replace recordings that exist. */
  readonly overwrite?: boolean;
  readonly plugins?: readonly (string | Plugin)[];
  /** What paths in these options, and in a graph given in code, are relative to. The working directory by default. */
  readonly directory?: string;
}

export interface Graph {
  /** What it was loaded from. Loading these again gives the same graph. */
  readonly source: string | GraphDescription;
  readonly options: LoadOptions;
  /** The flowgraph, radios and plugin files that were read. */
  readonly files: readonly string[];
  /** Those, and the other files it reads that no block names, such as a recording that stands in for a radio. */
  readonly inputs: readonly string[];
  readonly description: string;
  /** Each parameter's value, as it would be written. */
  readonly params: Readonly<Record<string, unknown>>;
  /** Seconds of stream time to run for, if the file says. */
  readonly duration?: number;
  readonly panels: readonly Panel[];
  readonly blocks: readonly GraphBlock[];
  readonly connections: readonly Connection[];
  readonly services: readonly Service[];
  readonly registry: Registry;
}

/** Where a block's entry begins, or where one of its parameters stands. */
export function placeOf({ source }: GraphBlock, param?: string): Place {
  const given = param && source.value instanceof Map ? source.value.get(param) : undefined;
  return given ? given.place : (source.keyPlace ?? source.place);
}

/** The connections of each block, on the side given. */
export function groupBy(connections: readonly Connection[], side: "from" | "to"): Map<GraphBlock, Connection[]> {
  const groups = new Map<GraphBlock, Connection[]>();
  for (const connection of connections) {
    const { block } = connection[side];
    const group = groups.get(block);
    if (group) group.push(connection);
    else groups.set(block, [connection]);
  }
  return groups;
}
