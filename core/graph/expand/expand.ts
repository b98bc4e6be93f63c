/** Expands a flowgraph and its subgraphs into one flat list of blocks and connections. */
import {
  array,
  type Block,
  boolean,
  either,
  integer,
  type Param,
  path as pathParam,
  string,
  suggest,
} from "../../block/index.ts";
import { reportThrown } from "../check/report.ts";
import { paramsSchema } from "../registry.ts";
import { decode } from "../syntax/decode.ts";
import { ENTRY_KEYS } from "../syntax/format.ts";
import { LIMITS } from "../syntax/limits.ts";
import { entriesOf, isChanged, itemsOf, type Located } from "../syntax/located.ts";
import type { Place, Problems } from "../syntax/problems.ts";
import type { Connection, GraphBlock, Side } from "../topology.ts";
import { type Document, type Documents, nestingFault } from "./documents.ts";
import { applyOverride, type Outcome, type Override, stepsOf, withIndex } from "./overrides.ts";
import { Ports } from "./ports.ts";
import { Scope } from "./scope.ts";
import { Junction, type Terminal, takesOne, type Unit, Wiring } from "./wiring.ts";

const NAME = /^[^\s./[\]$]+$/;
const COUNT = integer({ minimum: 0, maximum: LIMITS.count });
/** Copies that take long enough to make for plugins to be asked first. */
const MANY = 500;
const FLAG = boolean();
const TEXT = string();
const FILE = pathParam("read");
const INHERITED = either(FLAG, array(TEXT));

/** Where an entry stands: under which path, inside which files, and with which overrides aimed at or into it. */
export interface Position {
  readonly name: string;
  readonly path: string;
  readonly files: readonly string[];
  readonly overrides: readonly Override[];
}

/** Stands for a copy that is left out. It keeps its place, so that the others pair up as they did. */
function withoutPorts({ inputs, outputs, inner, member }: Unit): Unit {
  const emptied = (ports: Unit[Side]): Unit[Side] => new Map([...ports.keys()].map((name) => [name, []]));
  return {
    inputs: emptied(inputs),
    outputs: emptied(outputs),
    inner: inner && new Map([...inner].map(([name, copies]) => [name, copies?.map(withoutPorts)])),
    member: member && (() => []),
  };
}

export class Expander {
  readonly blocks: GraphBlock[] = [];
  readonly wiring: Wiring;
  readonly outcomes: Outcome[] = [];
  /** What each entry and each graph's wiring came to. A live change may alter none of it. */
  readonly outline = new Map<string, string>();
  /** Is shown the blocks of the first two of many copies. */
  foresee: ((copies: readonly GraphBlock[][], count: number) => void) | undefined;
  private readonly ports: Ports;
  private units = 0;

  /** With `changedOnly` it makes only the blocks that a live change reaches, and wires nothing. */
  constructor(
    private readonly documents: Documents,
    private readonly problems: Problems,
    private readonly changedOnly = false,
  ) {
    this.wiring = new Wiring(problems);
    this.ports = new Ports(problems);
  }

  /** Adds the blocks of a document, and gives the ports that it exports. */
  async expand({ sections, layers }: Document, scope: Scope, at: Position): Promise<Unit> {
    const prefix = at.path && `${at.path}/`;
    const inner = new Map<string, Unit[] | undefined>();
    const entries = [...entriesOf(sections.get("blocks"))];
    const overrides = [...entries.flatMap(([name, entry]) => this.overrideOf(name, entry, scope)), ...at.overrides];
    scope.all();
    for (const [name, entry] of entries.filter(([name]) => NAME.test(name))) {
      inner.set(name, await this.copies(entry, scope, { name, path: prefix + name, files: at.files, overrides }));
    }
    for (const { steps, outcome } of overrides.filter(({ steps }) => !inner.has(steps[0].name))) {
      outcome.miss = `no block "${prefix}${steps[0].name}". ${suggest(steps[0].name, inner.keys())}`;
    }
    const chains: unknown[] = [];
    for (const layer of layers) {
      this.wiring.rank++;
      for (const verb of ["disconnect", "connect"] as const) {
        for (const chain of itemsOf(layer.get(verb)).map((item) => scope.resolve(item))) {
          chains.push(chain.value);
          if (typeof chain.value === "string" && !chain.failed && !this.changedOnly) this.wiring[verb](inner, chain);
        }
      }
    }
    this.outline.set(`${prefix} connections`, chains.join());
    const exported = (side: Side): Map<string, Terminal[]> => {
      const find = ({ value, place }: Located): Terminal[] =>
        this.wiring.find(inner, String(value), side, place)?.flat() ?? [];
      const ports = this.changedOnly ? [] : [...entriesOf(sections.get(side))];
      return new Map(ports.map(([name, to]) => [name, Array.isArray(to.value) ? to.value.flatMap(find) : find(to)]));
    };
    return { inputs: exported("inputs"), outputs: exported("outputs"), inner };
  }

  /** Takes the connections made since the last call. */
  connections(): Connection[] {
    const wires = this.ports.spread(this.wiring.finish());
    this.wiring.wires = [];
    return wires.map(({ from, to, place }) => ({ from, to, place }));
  }

  /** Makes an entry's copies. Nothing if it is faulty. */
  async copies(entry: Located, scope: Scope, at: Position): Promise<Unit[] | undefined> {
    if (!(entry.value instanceof Map)) return undefined;
    const aimed = at.overrides.filter(({ steps }) => steps[0].name === at.name);
    const whole = aimed.filter(({ steps }) => steps.length === 1 && steps[0].copy === undefined);
    const setting = (key: string, ofCopies = false): Located | undefined => {
      const {
        keys,
        scope: own,
        outcome,
      } = whole.findLast(({ keys }) => entriesOf(keys).has(key)) ?? { keys: entry, scope };
      const node = entriesOf(keys).get(key);
      if (outcome) outcome.used = true;
      if (ofCopies && /\bindex\b/.test(String(node?.value))) return undefined;
      return node && (own?.resolve(node) ?? node);
    };
    // A condition on `index` is decided for each copy.
    const condition = setting("when", entriesOf(entry).has("count"));
    const counted = setting("count");
    const wanted = condition ? decode(condition, FLAG, `${at.name}.when`, this.problems) : true;
    const count = wanted && counted ? decode(counted, COUNT, `${at.name}.count`, this.problems) : Number(wanted);
    if (wanted === undefined || count === undefined) return undefined;
    this.outline.set(`${at.path} count`, String(count));
    for (const { steps, outcome, scope } of aimed) {
      if (!wanted && !scope) outcome.miss = `${at.path} is left out, since its "when" is false.`;
      else if (wanted && Number(steps[0].copy) >= count)
        outcome.miss = `there are only ${count} of ${at.path}, counted from 0.`;
    }
    const copies: Unit[] = [];
    const [before, wiresBefore] = [this.units, this.wiring.wires.length];
    const starts: number[] = [];
    for (let index = 0; index < count; index++) {
      // The first copy shows what all of them will come to.
      const foreseen = index === 1 ? before + count * (this.units - before) : 0;
      if (Math.max(++this.units, foreseen) > LIMITS.blocks) {
        this.problems.add(entry.place, `${at.name}: the graph has more than ${LIMITS.blocks} blocks.`);
        this.problems.raise();
      }
      if (index === 1) this.wiring.expect((count - 1) * (this.wiring.wires.length - wiresBefore), entry.place);
      starts.push(this.blocks.length);
      if (index === 2 && count > MANY)
        this.lookAhead(
          [0, 1].map((i) => this.blocks.slice(starts[i], starts[i + 1])),
          count,
        );
      const inner = counted ? withIndex(scope, index, counted) : scope;
      const own = aimed
        .filter(({ steps }) => (steps[0].copy ?? index) === index)
        .map((one) => ({ ...one, steps: one.steps.slice(1), index: one.index ?? (counted && index) }));
      const changed = own.filter(({ steps }) => steps.length === 0).reduce(applyOverride, inner.resolve(entry));
      const [path, overrides] = [
        counted ? `${at.path}[${index}]` : at.path,
        own.filter(({ steps }) => steps.length > 0),
      ];
      const unit = await this.unit(this.picked(changed, index, count, at), inner, { ...at, path, overrides });
      if (!unit) return undefined;
      unit.counted = counted !== undefined;
      copies.push(unit);
    }
    return copies;
  }

  private lookAhead(copies: readonly GraphBlock[][], count: number): void {
    const known = this.problems.count;
    this.foresee?.(copies, count);
    if (this.problems.count > known) this.problems.raise();
  }

  /** An entry whose name is a path changes the blocks at that path. */
  private overrideOf(name: string, keys: Located, scope: Scope): Override[] {
    const place = keys.keyPlace ?? keys.place;
    const steps = /[/[]/.test(name) && !name.includes("$") ? stepsOf(name) : undefined;
    if (name.includes("->") || !(steps || NAME.test(name))) {
      this.problems.add(place, `"${name}": a block's name has no space and none of . / [ ] $`);
    }
    const outcome = { label: `${name}: `, place };
    if (steps) this.outcomes.push(outcome);
    return steps ? [{ steps, keys, scope, outcome }] : [];
  }

  /** Of a list of graphs, each copy takes its own. */
  private picked(entry: Located, index: number, count: number, { name }: Position): Located {
    const listed = entriesOf(entry).get("graph");
    if (!Array.isArray(listed?.value)) return entry;
    const { length } = listed.value;
    if (length !== count)
      this.problems.add(listed.place, `${name}.graph: it lists ${length} graphs for ${count} copies.`);
    const graph = length === count ? listed.value[index] : { ...listed, failed: true };
    return { ...entry, value: new Map([...entriesOf(entry), ["graph", graph]]) };
  }

  private async unit(entry: Located, scope: Scope, at: Position): Promise<Unit | undefined> {
    const keys = entriesOf(entry);
    const read = <T>(key: string, schema: Param<T>): T | undefined => {
      const node = keys.get(key);
      return node && decode(node, schema, `${at.name}.${key}`, this.problems);
    };
    const place = entry.keyPlace ?? entry.place;
    if (keys.has("type") === keys.has("graph")) {
      this.problems.add(place, `${at.name}: give either "type", for a block, or "graph", for a subgraph.`);
      return undefined;
    }
    const [blocks, wires] = [this.blocks.length, this.wiring.wires.length];
    const [type, file, bypass] = [read("type", TEXT), read("graph", FILE), read("bypass", FLAG)];
    const absent = read("when", FLAG) === false;
    this.outline.set(at.path, `${type ?? file} ${bypass === true} ${absent}`);
    const origin = (keys.get("type") ?? keys.get("graph"))?.place ?? place;
    let unit: Unit | undefined;
    const found = type === undefined ? file : this.find(type, origin, at);
    if (typeof found === "object") unit = this.block(found, entry, scope, at);
    if (typeof found === "string") unit = await this.subgraph(found, entry, scope, origin, at);
    if (!unit || !(bypass || absent)) return unit;
    this.blocks.length = blocks;
    this.wiring.wires.length = wires;
    if (absent) return withoutPorts(unit);
    const [[first] = []] = unit.inputs.values();
    const junction = new Junction(first !== undefined && takesOne(first));
    const through = (ports: Map<string, Terminal[]>): Map<string, Terminal[]> =>
      new Map([...ports.keys()].map((name, i) => [name, i === 0 ? [junction] : []]));
    return { inputs: through(unit.inputs), outputs: through(unit.outputs) };
  }

  /** The parameters that an entry gives or inherits, of those that are `declared` for it. */
  private paramsOf(entry: Located, declared: readonly string[], scope: Scope, name: string): Map<string, Located> {
    const params = new Map([...entriesOf(entry)].filter(([key]) => !Object.hasOwn(ENTRY_KEYS, key)));
    const node = declared.includes("inherit") ? undefined : params.get("inherit");
    if (!node) return params;
    params.delete("inherit");
    const wanted = decode(node, INHERITED, `${name}.inherit`, this.problems);
    for (const key of wanted === true ? declared : wanted || []) {
      const found = params.has(key) ? undefined : scope.find(key);
      if (found)
        params.set(key, { ...found, place: node.place, keyPlace: undefined, origin: found.origin ?? found.place });
      else if (wanted !== true && !params.has(key)) {
        this.problems.add(node.place, `${name}.inherit: no parameter "${key}". ${suggest(key, scope.names())}`);
      }
    }
    return params;
  }

  private find(type: string, place: Place, { name, files }: Position): Block | string | undefined {
    const { registry, pluginFailed } = this.documents;
    const found = registry.find(type, files.at(-1));
    if (!found && !pluginFailed) {
      this.problems.add(place, `${name}: no block type "${type}". ${suggest(type, registry.types())}`);
    }
    return found;
  }

  private block(definition: Block, entry: Located, scope: Scope, at: Position): Unit | undefined {
    const { name, path } = at;
    for (const { outcome } of at.overrides) outcome.miss = `${path} is a block, not a subgraph.`;
    const source = { ...entry, value: this.paramsOf(entry, Object.keys(definition.params ?? {}), scope, name) };
    const empty = { inputs: new Map(), outputs: new Map() };
    if (this.changedOnly && !isChanged(source)) return empty;
    const params = decode(source, paramsSchema(definition), name, this.problems);
    const block: GraphBlock = {
      path,
      name,
      order: 0,
      definition,
      source,
      inputs: {},
      outputs: {},
      groups: { inputs: {}, outputs: {} },
      params: params ?? {},
      faulty: !params,
      inputTypes: {},
      outputTypes: {},
      plan: {},
      pathDelay: 0,
      rate: Number.NaN,
    };
    const declared = { inputs: { ...definition.inputs }, outputs: { ...definition.outputs } };
    try {
      const more = params && !this.changedOnly ? definition.ports?.(params) : undefined;
      Object.assign(declared.inputs, more?.inputs);
      Object.assign(declared.outputs, more?.outputs);
    } catch (error) {
      reportThrown(this.problems, block, error);
    }
    // Its ports are not known, so nothing can be said about its wiring.
    if (block.faulty && definition.ports) return undefined;
    this.blocks.push(block);
    return this.changedOnly ? empty : this.ports.unitOf(block, declared);
  }

  private async subgraph(
    file: string,
    entry: Located,
    scope: Scope,
    place: Place,
    at: Position,
  ): Promise<Unit | undefined> {
    const { name, files, overrides } = at;
    const fault = nestingFault(file, files, "includes");
    if (fault) this.problems.add(place, `${name}: ${fault}`);
    const document = fault ? undefined : await this.documents.open(file, this.problems, place);
    if (!document) return undefined;
    const declared = entriesOf(document.sections.get("params"));
    const given = this.paramsOf(entry, [...declared.keys()], scope, name);
    for (const [key, value] of given) {
      if (declared.has(key)) continue;
      const hint = suggest(key, declared.keys());
      this.problems.add(value.keyPlace ?? value.place, `${name}.${key}: no such parameter. ${hint}`);
    }
    if (this.changedOnly && overrides.length === 0 && ![...given.values()].some(isChanged)) {
      return { inputs: new Map(), outputs: new Map() };
    }
    return this.expand(document, new Scope(this.problems, declared, given), { ...at, files: [...files, file] });
  }
}
