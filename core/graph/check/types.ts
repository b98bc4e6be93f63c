/** Checks that inputs are connected, and to something of their type. */
import {
  type ElementType,
  elementOf,
  frameLengthOf,
  type ItemType,
  isMessage,
  type MessageSpec,
  neededBytes,
  offersBytes,
  type PassingSpec,
  type PortSpec,
  requiredOf,
  type Schema,
  type StreamSpec,
} from "../../block/index.ts";
import type { Problems } from "../syntax/problems.ts";
import { type Connection, type Endpoint, type GraphBlock, groupBy, placeOf } from "../topology.ts";

export function labelOf({ from, to }: Connection): string {
  // Across the edge of a subgraph, a name alone would be one that the user did not write there.
  const [source, target] = [from, to].map(({ block }) => block.path.slice(0, block.path.lastIndexOf("/") + 1));
  const nameOf = ({ block, port }: Endpoint): string => `${source === target ? block.name : block.path}.${port}`;
  return `${nameOf(from)} -> ${nameOf(to)}`;
}

export function isRequired(spec: PortSpec): boolean {
  return !isMessage(spec) || !(spec.optional || spec.hidden);
}

export function checkInputs(
  blocks: readonly GraphBlock[],
  connections: readonly Connection[],
  excused: readonly Endpoint[],
  problems: Problems,
): void {
  const incoming = groupBy(connections, "to");
  const pardoned = new Set(excused.map(({ block, port }) => `${block.path}.${port}`));
  const isPardoned = ({ path, groups }: GraphBlock, port: string): boolean =>
    [port, ...Object.keys(groups.inputs).filter((group) => groups.inputs[group].includes(port))].some((name) =>
      pardoned.has(`${path}.${name}`),
    );
  for (const block of blocks) {
    for (const [port, spec] of Object.entries(block.inputs)) {
      const feeds = incoming.get(block)?.filter(({ to }) => to.port === port) ?? [];
      const name = `${block.name}.${port}`;
      if (feeds.length === 0 && isRequired(spec) && !isPardoned(block, port)) {
        problems.add(placeOf(block), `${name}: the input is not connected. Add "- SOURCE -> ${name}" under connect.`);
      } else if (feeds.length > 1 && !isMessage(spec)) {
        const first = `${feeds[0].from.block.name}.${feeds[0].from.port}`;
        problems.add(feeds[1].place, `${name}: already fed by ${first}. Sum streams with a math.add block.`);
      }
    }
  }
}

/** What an output's messages may hold: for one that passes messages on, the fields of all that feed it too. */
function carried(from: Endpoint, incoming: ReadonlyMap<GraphBlock, readonly Connection[]>): MessageSpec {
  const specOf = ({ block, port }: Endpoint): PortSpec => block.outputs[port];
  const first = specOf(from) as Partial<PassingSpec> & MessageSpec;
  if (!first.passes) return first;
  const fields: Record<string, Schema> = {};
  const [sources, seen] = [[from], new Set<Connection>()];
  for (const source of sources) {
    const spec = specOf(source);
    const passes = isMessage(spec) && (spec as Partial<PassingSpec>).passes;
    if (!isMessage(spec) || (spec.open && !passes)) return first;
    // Feeds may differ in a field's type, so only its name is checked.
    for (const name of Object.keys(spec.fields)) fields[name] = {};
    for (const feed of incoming.get(source.block) ?? []) {
      if (feed.to.port !== passes || seen.has(feed)) continue;
      seen.add(feed);
      sources.push(feed.from);
    }
  }
  return seen.size > 0 ? { fields: { ...fields, ...first.fields } } : first;
}

function messageMismatch(output: MessageSpec, input: MessageSpec): string | undefined {
  const offered = Object.keys(output.fields);
  for (const name of requiredOf(input.fields)) {
    if (!offered.includes(name) && name === neededBytes(input.fields) && offersBytes(output.fields)) continue;
    const [given, wanted] = [output.fields[name]?.type, input.fields[name].type];
    if (!offered.includes(name) && !output.open) {
      return `the input needs messages with "${name}", but these have: ${offered.join(", ") || "no fields"}.`;
    }
    if (given && wanted && given !== wanted && !(given === "integer" && wanted === "number")) {
      return `the field "${name}" is of type ${given}, but the input needs ${wanted}.`;
    }
  }
  return undefined;
}

/** What a set of joined ports can still be. Elements and frame lengths are worked out apart, in the same way. */
interface Choice<T> {
  options: readonly T[];
  merged?: Choice<T>;
}

/** A length of 0 is a plain sample, and NaN a frame of any length. */
type Choices = readonly [elements: Choice<ElementType>, lengths: Choice<number>];

function rootOf<T>(choice: Choice<T>): Choice<T> {
  let root = choice;
  while (root.merged) root = root.merged;
  if (root !== choice) choice.merged = root;
  return root;
}

function merge<T>(given: Choice<T>, wanted: Choice<T>, common: readonly T[]): void {
  given.options = common;
  if (given !== wanted) wanted.merged = given;
}

function commonLengths(a: readonly number[], b: readonly number[]): readonly number[] {
  if (a === b || (a.length === 1 && b.includes(a[0]) && a[0] >= 0)) return a;
  const fits = (length: number, others: readonly number[]): boolean =>
    others.includes(length) || (length > 0 && others.includes(Number.NaN));
  return [...new Set([...a.filter((length) => fits(length, b)), ...b.filter((length) => fits(length, a))])];
}

function typeOf(element: ElementType, length: number): ItemType {
  return length === 0 ? element : `${element}[${length || ""}]`;
}

function describe([elements, lengths]: Choices): string {
  const shown = lengths.options.includes(0) ? [0] : lengths.options;
  return shown.flatMap((length) => elements.options.map((element) => typeOf(element, length))).join(" or ");
}

class PortChoices {
  private readonly parsed = new Map<StreamSpec, [ElementType[], number[]]>();
  private readonly byBlock = new Map<GraphBlock, Map<string, Choice<unknown>>>();

  /** Ports of a block that list the same elements share their choice, as do all that leave the length open. */
  of(block: GraphBlock, spec: StreamSpec): Choices {
    if (!this.parsed.has(spec)) {
      const types = [spec].flat();
      this.parsed.set(spec, [[...new Set(types.map(elementOf))], [...new Set(types.map(frameLengthOf))]]);
    }
    const [elements, lengths] = this.parsed.get(spec) as [ElementType[], number[]];
    const shared = <T>(key: string, options: readonly T[]): Choice<T> => {
      const own = this.byBlock.get(block) ?? new Map();
      this.byBlock.set(block, own.has(key) ? own : own.set(key, { options }));
      return rootOf(own.get(key));
    };
    const key = lengths.includes(Number.NaN) ? "length" : lengths.join();
    const length = key === "length" || lengths.length > 1 ? shared(key, lengths) : { options: lengths };
    length.options = commonLengths(length.options, lengths);
    return [elements.length > 1 ? shared(elements.join(), elements) : { options: elements }, length];
  }
}

function streamMismatch(given: Choices, wanted: Choices): string | undefined {
  const elements = given[0].options.filter((element) => wanted[0].options.includes(element));
  const lengths = commonLengths(given[1].options, wanted[1].options);
  if (elements.length === 0 || lengths.length === 0) {
    const advice =
      elements.length === 0 ? "a block that converts, such as stream.convert," : "frames.unpack or frames.pack";
    return `the output is ${describe(given)}, but the input takes ${describe(wanted)}. Put ${advice} between them.`;
  }
  merge(given[0], wanted[0], elements);
  merge(given[1], wanted[1], lengths);
  return undefined;
}

/** Gives every stream port its type: the first of its choices that suits all it is joined to. */
export function resolveTypes(
  blocks: readonly GraphBlock[],
  connections: readonly Connection[],
  problems: Problems,
): void {
  const choices = new PortChoices();
  const incoming = groupBy(connections, "to");
  for (const connection of connections) {
    const { from, to, place } = connection;
    const [output, input] = [from.block.outputs[from.port], to.block.inputs[to.port]];
    let fault: string | undefined;
    if (isMessage(output) && isMessage(input)) fault = messageMismatch(carried(from, incoming), input);
    else if (isMessage(output)) fault = "messages cannot feed a stream input. Name a message input, or use a probe.";
    else if (isMessage(input)) fault = "a stream cannot feed a message input. Name a message output.";
    else fault = streamMismatch(choices.of(from.block, output), choices.of(to.block, input));
    if (fault) problems.add(place, `${labelOf(connection)}: ${fault}`);
  }
  for (const block of blocks) {
    for (const [specs, types] of [
      [block.inputs, block.inputTypes],
      [block.outputs, block.outputTypes],
    ] as const) {
      for (const [port, spec] of Object.entries(specs)) {
        if (isMessage(spec)) continue;
        const [elements, lengths] = choices.of(block, spec);
        const length = lengths.options.find((option) => option >= 0);
        types[port] = typeOf(elements.options[0], length ?? 1);
        if (length !== undefined || problems.count > 0) continue;
        problems.add(
          placeOf(block),
          `${block.name}.${port}: nothing says how long its frames are. Put frames.pack before it.`,
        );
      }
    }
  }
}
