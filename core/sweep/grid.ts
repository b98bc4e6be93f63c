/** The points of a sweep: its `points` combined with every axis of its `grid`. */
import { expectDimension, messageOf, PLAIN, parseQuantity, Quantity, ValueError } from "../block/index.ts";
import { decode, entriesOf, type Located, type Problems, plain } from "../graph/index.ts";
import { MAX_RUNS, RANGE } from "./format.ts";

export type Point = ReadonlyMap<string, Located>;

/** Drops the last bits, so that 0.1 + 2 × 0.1 is the 0.3 that a list would give. */
const tidy = (x: number): number => Number(x.toPrecision(14));

function spaced(from: number, to: number, points: number, log: boolean): number[] {
  if (log && !(from * to > 0)) throw new ValueError("a log scale cannot reach or cross zero.");
  const at = (share: number): number => (log ? from * (to / from) ** share : from * (1 - share) + to * share);
  return Array.from({ length: points }, (_, i) => at(i / (points - 1)));
}

function stepped(from: number, to: number, step: number): number[] {
  const count = Math.floor((to - from) / step + 1e-9) + 1;
  if (step === 0 || !(count >= 1)) throw new ValueError('this "step" never leads from "from" to "to".');
  if (count > MAX_RUNS) throw new ValueError(`it has ${count} values, and a sweep has at most ${MAX_RUNS} runs.`);
  return Array.from({ length: count }, (_, i) => from + i * step);
}

function rangeOf(node: Located, label: string, problems: Problems): Located[] {
  const range = decode(node, RANGE, label, problems);
  if (!range) return [];
  if ((range.step === undefined) === (range.points === undefined)) throw new ValueError('give "step" or "points".');
  if (range.scale === "log" && !range.points) throw new ValueError('a log scale needs "points", not "step".');
  const written = [range.from, range.to, range.step ?? 0].map(String);
  const quantities = written.map(parseQuantity);
  const dimension = quantities.find((quantity) => quantity.dimension)?.dimension;
  for (const [i, quantity] of quantities.entries()) expectDimension(quantity, dimension ?? PLAIN, written[i]);
  // Counting in the unit as written gives exactly the values that a list would.
  const parts = written
    .slice(0, range.points ? 2 : 3)
    .map((text) => /^([+-]?[\d.]+(?:e[+-]?\d+)?)\s*(.*)$/i.exec(text));
  const unit = parts.every((part) => part && part[2] === parts[0]?.[2]) ? parts[0]?.[2] : undefined;
  const [from, to, step] = unit ? parts.map((part) => Number(part?.[1])) : quantities.map(({ value }) => value);
  const values = range.points ? spaced(from, to, range.points, range.scale === "log") : stepped(from, to, step);
  const noise = range.scale === "log" ? 0 : 1e-14 * Math.max(Math.abs(from), Math.abs(to));
  return values.map((exact) => {
    const value = Math.abs(exact) < noise ? 0 : tidy(exact);
    return { ...node, value: unit ? `${value} ${unit}` : dimension ? new Quantity(value, dimension) : value };
  });
}

function axisOf(node: Located, label: string, problems: Problems): Located[] {
  try {
    if (node.value instanceof Map) return rangeOf(node, label, problems);
    const values = Array.isArray(node.value) ? node.value : [node];
    if (values.length === 0 || node.value === null) throw new ValueError("has no values.");
    const seen = new Set<string>();
    for (const item of values) {
      const text = JSON.stringify(plain(item));
      if (seen.has(text)) problems.add(item.place, `${label}: ${text} is listed twice. Write decimals with a point.`);
      seen.add(text);
    }
    return values;
  } catch (error) {
    problems.add(node.place, `${label}: ${messageOf(error)}`);
    return [];
  }
}

/** The last axis varies fastest. Throws a GraphError if, with `seeds` runs a point, there are too many. */
export function pointsOf(
  listed: readonly Located[],
  grid: ReadonlyMap<string, Located>,
  seeds: number,
  sweep: Located,
  problems: Problems,
): Point[] {
  const axes = [...grid].map(([name, node]) => ({ name, values: axisOf(node, `grid.${name}`, problems) }));
  let points: Point[] = listed.length > 0 ? listed.map(entriesOf) : [new Map()];
  for (const [name, { keyPlace, place }] of points.flatMap((point) => [...point])) {
    if (grid.has(name)) problems.add(keyPlace ?? place, `${name}: is in the grid too. Give it in one place.`);
  }
  const runs = axes.reduce((count, { values }) => count * values.length, points.length * seeds);
  if (runs > MAX_RUNS) problems.add(sweep.place, `the sweep has ${runs} runs, more than the limit of ${MAX_RUNS}.`);
  problems.raise();
  for (const { name, values } of axes) {
    points = points.flatMap((point) => values.map((value) => new Map([...point, [name, value]])));
  }
  return points;
}
