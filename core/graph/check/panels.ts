/** The `panels` section: what a graph asks the monitor, the report and the terminal to draw. */
import {
  array,
  boolean,
  choice,
  either,
  type Fields,
  inUnit,
  messageOf,
  number,
  object,
  optional,
  type Param,
  parseQuantity,
  string,
  suggest,
  type Values,
} from "../../block/index.ts";
import { isSound } from "../../bridge.ts";
import { descend, type Located } from "../syntax/located.ts";
import type { Problems } from "../syntax/problems.ts";
import { type GraphBlock, patternOf } from "../topology.ts";

export const VIEWS = [
  "time",
  "amplitude",
  "spectrum",
  "waterfall",
  "constellation",
  "eye",
  "histogram",
  "number",
  "sound",
] as const;
export const TRIGGERS = ["none", "burst", "period"] as const;
export const MOST_STREAMS = 8;

const CONTROL = {
  param: string({ description: "A parameter of the graph, or block.param, in which [*] stands for every copy." }),
  label: optional(string({ description: "What to call it." })),
  min: optional(string({ description: "The slider's left end, with its unit." })),
  max: optional(string({ description: "The slider's right end, with its unit." })),
} satisfies Fields;

const names = (description: string): Param<string | readonly string[] | undefined> =>
  optional(either(array(string(), { minItems: 1 }), string(), { description }));

const PANEL = {
  title: string({ description: "The heading." }),
  probe: optional(string({ description: "The name of the events to draw. Without y or phasors, they make a table." })),
  y: names("The fields to draw against time."),
  x: optional(string({ description: "A field to draw against, instead of time." })),
  unit: optional(string({ description: "The unit of the y fields, or of numbers." })),
  phasors: optional(string({ description: "A field that holds complex numbers, to draw as rays." })),
  quiet: optional(boolean({ description: "Keeps the events off the terminal, as a panel with y does." })),
  stream: names("The outputs to draw, each as block or block.port. The first one triggers."),
  view: optional(
    choice(VIEWS, { description: "How to show the streams; time by default. `number` also goes with a probe." }),
  ),
  symbol_rate: optional(number({ unit: "Hz", exclusiveMinimum: 0, description: "For the eye diagram." })),
  trigger: optional(choice(TRIGGERS, { description: "Where a sweep begins: anywhere, at a burst, or every span." })),
  level: optional(number({ unit: "amplitude", exclusiveMinimum: 0, description: "The amplitude that is a burst." })),
  span: optional(number({ unit: "s", exclusiveMinimum: 0, description: "How much stream time to show." })),
  log: optional(boolean({ description: "A logarithmic y axis, for a chart or the amplitude view." })),
  labels: names("The legend's names for the fields or streams."),
  controls: optional(array(either(object(CONTROL), string()), { description: "Parameters to change while it runs." })),
} satisfies Fields;

export const PANELS = array(object(PANEL), { maxItems: 32 });
export type Panel = Pick<Values<typeof PANEL>, "title"> &
  Partial<Values<typeof PANEL>> & {
    /** It comes from the radios file. */
    readonly ofRadios?: boolean;
  };
export type PanelControl = Pick<Values<typeof CONTROL>, "param"> & Partial<Values<typeof CONTROL>>;

/** The keys that go with each kind of panel. */
const KINDS = {
  probe: ["y", "x", "unit", "phasors", "quiet", "span", "log", "labels", "view"],
  stream: ["view", "symbol_rate", "unit", "trigger", "level", "span", "log", "labels"],
  controls: [],
} as const;

export function listOf(value: string | readonly string[] | undefined): readonly string[] {
  return [value ?? []].flat();
}

export function controlsOf({ controls = [] }: Panel): PanelControl[] {
  return controls.map((control) => (typeof control === "string" ? { param: control } : control));
}

/** The blocks that a path names, in which `[*]` stands for every copy. */
export function matching<B extends { readonly path: string }>(pattern: string, blocks: readonly B[]): B[] {
  const form = patternOf(pattern);
  return blocks.filter(({ path }) => form.test(path));
}

/** What panels may name. */
interface Named {
  readonly blocks: readonly GraphBlock[];
  /** The names in the file's own `blocks` section. */
  readonly entries: readonly string[];
  readonly params: readonly string[];
}

function blockFault(path: string, { blocks, entries }: Named): string | undefined {
  // With a count of 0 there is rightly no copy to name.
  const [family] = path.split("[");
  const [entry] = family.split("/");
  const empty = family !== path && !blocks.some((block) => block.path.startsWith(`${family}[`));
  if (empty && entries.includes(entry)) return undefined;
  const paths = blocks.map((block) => (path.includes("[*]") ? block.path.replace(/\[\d+\]/g, "[*]") : block.path));
  return `no block "${path}". ${suggest(path, new Set(paths))}`;
}

function streamFault(name: string, named: Named): string | undefined {
  const [path, port] = name.split(".");
  const block = named.blocks.find((candidate) => candidate.path === path);
  if (path.includes("[*]")) return "name one copy: [*] is for controls.";
  if (!block) return blockFault(path, named);
  const ports = Object.keys(block.outputs).filter((output) => !("fields" in Object(block.outputs[output])));
  if (ports.includes(port ?? ports[0])) return undefined;
  return ports.length > 0
    ? `${path} has no stream "${port}". ${suggest(port, ports)}`
    : `${path} has no stream output.`;
}

function viewFault({ view, probe, stream, y, symbol_rate }: Panel, { blocks }: Named): string | undefined {
  if (probe !== undefined)
    return view && (view !== "number" || !y)
      ? '"view" does not go with "probe", but for "number" with "y" fields.'
      : undefined;
  if ((view === "eye") !== (symbol_rate !== undefined)) return 'the view "eye" and "symbol_rate" go together.';
  const kinds = listOf(stream).map((name) => {
    const [path, port] = name.split(".");
    const block = blocks.find((candidate) => candidate.path === path);
    return block && { type: block.outputTypes[port] ?? Object.values(block.outputTypes)[0], rate: block.rate };
  });
  if (view === "eye" && kinds.some((kind) => kind && !kind.type?.endsWith("]") && kind.rate < Number(symbol_rate)))
    return "the stream has less than a sample a symbol.";
  if (view !== "sound") return undefined;
  const unfit = kinds.some((kind) => kind?.type && kind.rate > 0 && (!isSound(kind) || kind.rate !== kinds[0]?.rate));
  return unfit || kinds.length > 2 ? "sound is one real stream, or two of one rate, from 4 kHz to 192 kHz." : undefined;
}

function rangeFault({ param, min, max }: PanelControl, read: (end: string) => number): string | undefined {
  if (min === undefined && max === undefined) return undefined;
  try {
    if (min !== undefined && max !== undefined && read(min) < read(max)) return undefined;
    return `${param}: give both "min" and "max", with "min" the lower.`;
  } catch (error) {
    return `${param}: ${messageOf(error)}`;
  }
}

function controlFault(control: PanelControl, named: Named): string | undefined {
  const [path, param] = control.param.split(".");
  if (param === undefined) {
    if (!named.params.includes(path)) return `no parameter "${path}". ${suggest(path, named.params)}`;
    return rangeFault(control, (end) => parseQuantity(end).value);
  }
  const [block] = matching(path, named.blocks);
  if (!block) return blockFault(path, named);
  const fields = block.definition.params ?? {};
  if (!Object.hasOwn(fields, param))
    return `${path} has no parameter "${param}". ${suggest(param, Object.keys(fields))}`;
  if (!fields[param].tunable) return `${control.param} cannot change while the graph runs.`;
  return rangeFault(control, (end) => inUnit(end, fields[param].unit));
}

/** Reports the panels that mix kinds, or name what the graph does not have. */
export function checkPanels(panels: readonly Panel[], source: Located, named: Named, problems: Problems): void {
  for (const [i, panel] of panels.entries()) {
    const report = (key: string, text: string | undefined): void => {
      if (text) problems.add(descend(source, [String(i), key]).place, `panel "${panel.title}": ${text}`);
    };
    const kinds = (["probe", "stream", "controls"] as const).filter((kind) => panel[kind] !== undefined);
    if (kinds.length !== 1) {
      report("title", 'give one of "probe", "stream" and "controls".');
      continue;
    }
    const allowed: readonly string[] = ["title", kinds[0], ...KINDS[kinds[0]]];
    for (const key of Object.keys(panel))
      if (!allowed.includes(key)) report(key, `"${key}" does not go with "${kinds[0]}".`);
    report("view", viewFault(panel, named));
    if (panel.y && panel.phasors) report("phasors", 'give "y" or "phasors", not both.');
    if (listOf(panel.stream).length > MOST_STREAMS) report("stream", `a panel draws ${MOST_STREAMS} streams at most.`);
    for (const name of listOf(panel.stream)) report("stream", streamFault(name, named));
    for (const control of controlsOf(panel)) report("controls", controlFault(control, named));
  }
}
