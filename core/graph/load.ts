/** From a file, or a description in code, to a checked graph. */
import { resolve } from "node:path";
import { messageOf, number } from "../block/index.ts";
import { Binder } from "./bind.ts";
import { checkLatency } from "./check/latency.ts";
import { checkLoops } from "./check/loops.ts";
import { checkOverwrites } from "./check/overwrites.ts";
import { checkPanels, PANELS, type Panel } from "./check/panels.ts";
import { resolveRates } from "./check/rates.ts";
import { checkInputs, resolveTypes } from "./check/types.ts";
import { Documents } from "./expand/documents.ts";
import { Expander } from "./expand/expand.ts";
import { reportUnused } from "./expand/overrides.ts";
import { selectNode } from "./expand/select.ts";
import { expandTop } from "./expand/top.ts";
import type { Graph, GraphDescription, LoadOptions } from "./graph.ts";
import { fileOfPlugin, importPlugin, sourcesOfPlugin } from "./plugins/import-plugin.ts";
import type { Plugin } from "./plugins/plugin.ts";
import { builtIns, Registry } from "./registry.ts";
import { decode } from "./syntax/decode.ts";
import { entriesOf, type Located, plain } from "./syntax/located.ts";
import { Problems } from "./syntax/problems.ts";

const DURATION = number({ unit: "s", exclusiveMinimum: 0 });

/** The built-in families and then `plugins`. */
export async function loadRegistry(
  plugins: readonly (string | Plugin)[] = [],
  directory: string = process.cwd(),
): Promise<Registry> {
  const registry = new Registry();
  const problems = new Problems();
  for (const plugin of [...builtIns, ...plugins]) {
    try {
      registry.add(typeof plugin === "string" ? await importPlugin(plugin, directory) : plugin);
    } catch (error) {
      problems.add({ file: `plugin ${typeof plugin === "string" ? plugin : plugin.name}:` }, messageOf(error));
    }
  }
  problems.raise();
  return registry;
}

/** Loads and checks a flowgraph, touching nothing. Throws a GraphError that lists every problem found. */
export function loadGraph(source: string | GraphDescription, options: LoadOptions = {}): Promise<Graph> {
  return loadFromTexts(source, options, new Map());
}

/** As `loadGraph`, but the files in `texts` are taken from there. `changed` is as for `expandTop`. */
export async function loadFromTexts(
  given: string | GraphDescription,
  asked: LoadOptions,
  texts: ReadonlyMap<string, string>,
  changed?: string,
): Promise<Graph> {
  const options = { ...asked, directory: resolve(asked.directory ?? ".") };
  const source = typeof given === "string" ? resolve(options.directory, given) : given;
  const problems = new Problems();
  const plugins = [...(options.plugins ?? []), ...(typeof source === "string" ? [] : (source.plugins ?? []))];
  const registry = await loadRegistry(plugins, options.directory);
  const documents = new Documents(registry, new Map(texts));
  const expander = new Expander(documents, problems);
  const top = await expandTop(source, options, { documents, expander, problems }, changed);
  const binder = new Binder(top, expander, registry.plugins, problems);
  await binder.record(options);

  const excused = expander.wiring.excusedPorts();
  let blocks = [...expander.blocks];
  let connections = expander.connections();
  checkInputs(blocks, connections, excused, problems);
  if (options.only !== undefined && problems.count === 0) {
    const kept = selectNode(options.only, blocks, connections, problems);
    blocks = blocks.filter((block) => kept.has(block));
    connections = connections.filter(({ from, to }) => kept.has(from.block) && kept.has(to.block));
  }
  const [read, written] = [[] as string[], blocks.length];
  const services = await binder.bind(blocks, connections, {
    overwrite: options.overwrite ?? false,
    reads: (file) => void read.push(file),
  });
  if (blocks.length > written && problems.count === 0) checkInputs(blocks.slice(written), connections, [], problems);
  reportUnused(expander.outcomes, problems);
  for (const [order, block] of blocks.entries()) block.order = order;
  const files = [
    ...new Set([...documents.texts.keys(), ...registry.plugins.flatMap((one) => fileOfPlugin(one) ?? [])]),
  ];
  const inputs = [...new Set([...files, ...registry.plugins.flatMap(sourcesOfPlugin), ...read])];

  checkOverwrites({ blocks, inputs, registry }, problems);
  resolveTypes(blocks, connections, problems);
  checkLoops(connections, resolveRates(blocks, connections, problems), problems);
  if (problems.count === 0) checkLatency(connections, problems);
  const { sections, values } = top;
  const duration = top.section("duration", DURATION);
  const named = {
    blocks: expander.blocks,
    entries: [...entriesOf(sections.get("blocks")).keys()],
    params: [...values.keys()],
  };
  const panelsIn = (node: Located | undefined, written: readonly Panel[] = []): readonly Panel[] => {
    const given = written.map((panel) => binder.opened(panel));
    if (node && problems.count === 0) checkPanels(given, node, named, problems);
    return given;
  };
  const ofRadios = entriesOf(top.radios).get("panels");
  const panels = [
    ...panelsIn(sections.get("panels"), top.section("panels", PANELS)),
    ...panelsIn(ofRadios, ofRadios && decode(ofRadios, PANELS, "panels", problems)).map((one) => ({
      ...one,
      ofRadios: true,
    })),
  ];
  problems.raise();

  const description = String(sections.get("description")?.value ?? "");
  const params = Object.fromEntries([...values].map(([name, value]) => [name, plain(value)]));
  const loaded = { documents, outline: expander.outline };
  return {
    source,
    options,
    description,
    params,
    duration,
    panels,
    blocks,
    connections,
    services,
    registry,
    files,
    inputs,
    warnings: problems.warnings,
    loaded,
  };
}
