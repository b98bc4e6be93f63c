/** A block's ports while a graph is wired. A group has as many as are connected, which is known only at the end. */
import { type DeclaredPorts, type GroupSpec, isGroup, isMessage, type PortSpec } from "../../block/index.ts";
import { LIMITS } from "../syntax/limits.ts";
import type { Problems } from "../syntax/problems.ts";
import type { Endpoint, GraphBlock, Side } from "../topology.ts";
import type { Unit, Wire } from "./wiring.ts";

export const memberName = (group: string, { names }: GroupSpec, number: number): string =>
  names?.[number] ?? group + number;

/** The number of the member that `port` names, or -1. */
export function memberNumber(group: string, { names = [] }: GroupSpec, port: string): number {
  const digits = port.startsWith(group) ? port.slice(group.length) : "";
  return /^(0|[1-9]\d*)$/.test(digits) ? Number(digits) : names.indexOf(port);
}

/** The ports in their order, each group as `countOf` members. */
export function flatten(
  ports: DeclaredPorts,
  countOf: (name: string, group: GroupSpec) => number,
): Record<string, PortSpec> {
  const members = (name: string, group: GroupSpec): [string, PortSpec][] =>
    Array.from({ length: countOf(name, group) }, (_, number) => [memberName(name, group, number), group.each]);
  return Object.fromEntries(
    Object.entries(ports).flatMap(([name, spec]) => (isGroup(spec) ? members(name, spec) : [[name, spec]])),
  );
}

const END = { inputs: "to", outputs: "from" } as const;
const groupsOf = (ports: DeclaredPorts): [string, GroupSpec][] =>
  Object.entries(ports).flatMap(([name, spec]) => (isGroup(spec) ? [[name, spec]] : []));
const fixedCount = ({ params }: GraphBlock, { count }: GroupSpec): number | undefined =>
  count ? (params[count] as number | undefined) : undefined;

export class Ports {
  /** The declared ports of the blocks that have groups. */
  private readonly grouped = new Map<GraphBlock, Record<Side, DeclaredPorts>>();

  constructor(private readonly problems: Problems) {}

  /** Gives the block its ports, but for those of groups. */
  unitOf(block: GraphBlock, declared: Record<Side, DeclaredPorts>): Unit {
    const unit: Unit = { inputs: new Map(), outputs: new Map() };
    for (const side of ["inputs", "outputs"] as const) {
      const plain: Record<string, PortSpec> = {};
      for (const [port, spec] of Object.entries(declared[side])) {
        if (!(isMessage(spec) && spec.hidden)) unit[side].set(port, [{ block, port }]);
        if (isGroup(spec)) block.groups[side][port] = [];
        else plain[port] = spec;
      }
      block[side] = plain;
    }
    if (Object.keys({ ...block.groups.inputs, ...block.groups.outputs }).length === 0) return unit;
    this.grouped.set(block, declared);
    const members = new Map<string, Endpoint[]>();
    unit.member = (side, name = "") => {
      for (const [group, spec] of groupsOf(declared[side])) {
        const number = memberNumber(group, spec, name);
        if (number < 0 || number >= (fixedCount(block, spec) ?? LIMITS.count)) continue;
        const port = memberName(group, spec, number);
        if (!members.has(side + port)) members.set(side + port, [{ block, port }]);
        return members.get(side + port);
      }
      return undefined;
    };
    return unit;
  }

  /** Gives each wire to a group the first member that no wire names, and each block its members. */
  spread(given: readonly Wire<Endpoint>[]): Wire<Endpoint>[] {
    const wires = [...given];
    for (const side of ["inputs", "outputs"] as const) {
      const touching = new Map([...this.grouped.keys()].map((block) => [block, [] as number[]]));
      for (const [i, wire] of wires.entries()) touching.get(wire[END[side]].block)?.push(i);
      for (const [block, declared] of this.grouped) {
        block[side] = flatten(declared[side], (name, group) => {
          const count = this.assign(wires, touching.get(block) ?? [], side, { block, port: name }, group);
          block.groups[side][name] = Array.from({ length: count }, (_, number) => memberName(name, group, number));
          return count;
        });
      }
    }
    this.grouped.clear();
    return wires.filter(({ from, to }) => from.port in from.block.outputs && to.port in to.block.inputs);
  }

  /** Gives the size of the group. */
  private assign(
    wires: Wire<Endpoint>[],
    own: readonly number[],
    side: Side,
    { block, port }: Endpoint,
    group: GroupSpec,
  ): number {
    const end = END[side];
    const taken = new Set(own.map((i) => memberNumber(port, group, wires[i][end].port)));
    const fixed = fixedCount(block, group);
    let next = 0;
    for (const i of own.filter((i) => wires[i][end].port === port)) {
      while (taken.has(next)) next++;
      if (next >= (fixed ?? LIMITS.count)) {
        this.problems.add(wires[i].place, `${block.name}.${port}: it has only ${next} ${side}, and they are taken.`);
        return next;
      }
      wires[i] = { ...wires[i], [end]: { block, port: memberName(port, group, next) } };
      taken.add(next);
    }
    // A single connection is more likely a mistake than a wish, unless it is one of a number of copies.
    const least = group.least ?? (side === "inputs" && !own.some((i) => wires[i].counted) ? 2 : 1);
    return fixed ?? Math.max(least, ...[...taken].map((number) => number + 1));
  }
}
