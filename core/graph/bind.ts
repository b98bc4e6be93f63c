/** What is added to a graph from outside its files: recorders, and whatever plugins tie it to. */

import type { Panel } from "./check/panels.ts";
import { resolveRates } from "./check/rates.ts";
import { resolveTypes } from "./check/types.ts";
import type { Expander } from "./expand/expand.ts";
import { Scope } from "./expand/scope.ts";
import type { Top } from "./expand/top.ts";
import { Junction, type Terminal, type Unit, Wiring } from "./expand/wiring.ts";
import type { LoadOptions } from "./graph.ts";
import type { BindContext, Plugin, Service } from "./plugins/plugin.ts";
import { LIMITS } from "./syntax/limits.ts";
import { type Located, locate } from "./syntax/located.ts";
import { Problems } from "./syntax/problems.ts";
import type { Connection, Endpoint, GraphBlock } from "./topology.ts";

export class Binder {
  constructor(
    private readonly top: Top,
    private readonly expander: Expander,
    private readonly plugins: readonly Plugin[],
    private readonly problems: Problems,
  ) {}

  /** Wires a recorder to each stream that `record` names. */
  async record({ record = [], directory = "." }: LoadOptions): Promise<void> {
    const { expander, problems } = this;
    const recorder = this.plugins.find((plugin) => plugin.recorder)?.recorder;
    for (const [i, [output, file]] of record.entries()) {
      const entry = locate(recorder?.(file), `--record ${output}`, directory);
      const place = { file: "--record" };
      const found = expander.wiring.find(this.top.units, output, "outputs", place)?.flat();
      const [from] = found ?? [];
      const isGroup = from && !(from instanceof Junction) && from.port in from.block.groups.outputs;
      if (found && (found.length !== 1 || isGroup)) {
        const fault =
          found.length === 0 ? "it is left out of the graph" : "name one copy and one port, as in relay[0]/split.out0";
        problems.add(place, `${output}: ${fault}.`);
      } else if (found) {
        const [[to] = []] = (await this.make(`record${i}`, entry))?.inputs.values() ?? [];
        if (!to || to instanceof Junction) continue;
        to.block.passive = true;
        expander.wiring.wires.push({ from, to, place, rank: expander.wiring.rank, counted: false });
      }
    }
  }

  /** The panel with each subgraph's output that it names replaced by the block's output that stands behind it. */
  opened(panel: Panel): Panel {
    const { blocks } = this.expander;
    const behind = (name: string): string => {
      if (blocks.some(({ path }) => path === name.split(".")[0])) return name;
      // The check of the panels tells what is wrong with a name.
      const [found, other] =
        new Wiring(new Problems()).find(this.top.units, name, "outputs", { file: "" })?.flat() ?? [];
      return !found || other || found instanceof Junction ? name : `${found.block.path}.${found.port}`;
    };
    const { stream } = panel;
    return stream === undefined
      ? panel
      : { ...panel, stream: typeof stream === "string" ? behind(stream) : stream.map(behind) };
  }

  /** Lets each plugin bind the graph, which may add to `blocks` and `connections`. */
  async bind(
    blocks: GraphBlock[],
    connections: Connection[],
    outside: Pick<BindContext, "overwrite" | "reads">,
  ): Promise<Service[]> {
    const { expander, plugins, problems } = this;
    const connect: BindContext["connect"] = (from, to, place, latency) => {
      if (connections.push({ from, to, place, latency, hidden: true }) <= LIMITS.connections) return;
      problems.add(place, `the graph has more than ${LIMITS.connections} connections.`);
      problems.raise();
    };
    const entries = new Map<GraphBlock, [GraphBlock[], Connection[]]>();
    const rateOf: BindContext["rateOf"] = ({ block }) => {
      const [own = [], inner = []] = entries.get(block) ?? [];
      // The whole graph is checked later. A block whose plan fails is not asked again, so that is reported now.
      resolveTypes(own, inner, new Problems());
      resolveRates(own, inner, problems);
      return block.rate;
    };
    const add: BindContext["add"] = async (name, entry) => {
      const before = expander.blocks.length;
      const unit = await this.make(name, entry);
      const real = (ports: Map<string, Terminal[]>): Map<string, Endpoint[]> =>
        new Map(
          [...ports].map(([port, terminals]) => [
            port,
            terminals.filter((one): one is Endpoint => !(one instanceof Junction)),
          ]),
        );
      const [own, inner] = [expander.blocks.slice(before), expander.connections()];
      for (const block of own) {
        block.added = true;
        blocks.push(block);
        entries.set(block, [own, inner]);
      }
      for (const connection of inner) connections.push(connection);
      return unit && { inputs: real(unit.inputs), outputs: real(unit.outputs) };
    };
    const services: Service[] = [];
    for (const plugin of plugins.filter(({ bind }) => bind)) {
      const sound = blocks.filter(({ faulty }) => !faulty);
      const service = await plugin.bind?.({
        ...outside,
        radios: this.top.radios,
        plugins,
        problems,
        blocks: sound,
        add,
        rateOf,
        connect,
      });
      if (service) services.push(service);
    }
    return services;
  }

  private async make(wanted: string, entry: Located): Promise<Unit | undefined> {
    let name = wanted;
    while (this.top.units.has(name)) name += "_";
    const position = { ...this.top.position, name, path: name };
    return (await this.expander.copies(entry, new Scope(this.problems, new Map()), position))?.[0];
  }
}
