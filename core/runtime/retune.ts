/** Live changes of parameters. A change is applied whole or refused whole. */
import { isDeepStrictEqual } from "node:util";
import { messageOf, ValueError } from "../block/index.ts";
import { decode, type Graph, locate, Problems, paramsSchema } from "../graph/index.ts";
import type { Node, Tracked } from "./node.ts";

/** A block, by its order in the graph, and all its parameters as they are to be. */
export type Change = readonly [order: number, params: Record<string, unknown>];
type NodeChange = readonly [node: Node, params: Record<string, unknown>];

/** The change that sets one parameter of one block. */
export function blockChange(node: Tracked, name: string, value: unknown): Change {
  const { path, definition } = node.block;
  const problems = new Problems();
  const source = locate({ ...node.params, [name]: value }, "set", process.cwd());
  const params = decode(source, paramsSchema(definition), path, problems);
  if (!params)
    throw new ValueError(
      problems
        .list()
        .map(({ message }) => message)
        .join("\n"),
      name,
    );
  return [node.order, params];
}

/** The changes that turn the running graph `before` into `after`. */
export function graphChanges(nodes: readonly Tracked[], before: Graph, after: Graph): Change[] {
  const outline = ({ blocks, connections }: Graph): unknown => [
    blocks.map(({ path, definition, binding }) => [path, definition.type, JSON.stringify(binding)]),
    connections.map(({ from, to, latency }) => [from.block.path, from.port, to.block.path, to.port, latency]),
  ];
  if (!isDeepStrictEqual(outline(before), outline(after))) {
    throw new ValueError("it changes the graph's blocks, connections or radios, which are fixed while it runs.");
  }
  return nodes.flatMap((node): Change[] => {
    const [old, fresh] = [before.blocks[node.order].params, after.blocks[node.order].params];
    const names = Object.keys({ ...old, ...fresh }).filter((name) => !isDeepStrictEqual(old[name], fresh[name]));
    const changed = Object.fromEntries(names.map((name) => [name, fresh[name]]));
    return names.length > 0 ? [[node.order, { ...node.params, ...changed }]] : [];
  });
}

/** Throws a ValueError unless every parameter that would change is tunable, and the block's plan stays as it is. */
export function checkChanges(changes: readonly NodeChange[]): void {
  for (const [{ block, params: current, instance, readers }, params] of changes) {
    const { definition, path, inputTypes: inputs, outputTypes: outputs, binding } = block;
    for (const name of Object.keys({ ...current, ...params })) {
      if (isDeepStrictEqual(current[name], params[name])) continue;
      if (!definition.params?.[name].tunable || !instance.update) {
        throw new ValueError(`${path}.${name} cannot change while the graph runs.`, name);
      }
    }
    const plan = definition.plan?.(params, { rate: readers[0]?.rate ?? Number.NaN, inputs, outputs, binding }) ?? {};
    if (!isDeepStrictEqual({ ...plan, cost: 0 }, { ...block.plan, cost: 0 })) {
      throw new ValueError(`${path}: its rate and latency cannot change.`);
    }
  }
}

export function applyChanges(changes: readonly NodeChange[]): void {
  for (const [i, [node, params]] of changes.entries()) {
    try {
      node.instance.update?.(params);
    } catch (error) {
      for (const [applied] of changes.slice(0, i)) applied.instance.update?.(applied.params);
      throw new ValueError(`${node.block.path}: ${messageOf(error)}`);
    }
  }
  for (const [node, params] of changes) {
    node.params = params;
    node.idleOffer = -1;
  }
}
