/** Turns a probe's events into a chart, rays or a table. */
import type { Panel } from "../../graph/index.ts";
import { cellText, withUnit } from "../format.ts";
import type { Plot, PlotSeries } from "../plot/spec.ts";
import type { ReportTable } from "../report/document.ts";
import type { Events } from "./history.ts";

const MOST_CELL = 72;
/** With more rays than this, they share one colour and have no legend. */
const MOST_NAMED = 10;

export function numericFields({ columns }: Events): string[] {
  return columns.map(([name]) => name).filter((name) => name !== "time");
}

/** Says why a field that should be there is not. */
function missing(events: Events, wanted: readonly string[]): string | undefined {
  const absent = wanted.filter((name) => !events.columns.some(([known]) => known === name));
  if (events.total === 0) return "No events so far.";
  return absent.length > 0 ? `These events have no number called ${absent.join(" or ")}.` : undefined;
}

/** The first field is a solid line and the others are dashed, as in the terminal. */
export function chart(events: Events, { title, y = [], x = "time", unit, labels = [], span, log }: Panel): Plot {
  const [fields, names] = [[y].flat(), [labels].flat()];
  const columns = new Map(events.columns);
  const times = columns.get("time") ?? new Float64Array();
  const first = span === undefined ? 0 : times.findIndex((time) => time >= times[times.length - 1] - span);
  const column = (name: string): Float64Array => (columns.get(name) ?? times.map(() => Number.NaN)).subarray(first);
  const xs = column(x);
  const ordered = xs.every((value, i) => i === 0 || value >= xs[i - 1]);
  const style = !ordered ? "scatter" : xs.length < 40 ? "line+points" : "line";
  const series = fields.map((name, i): PlotSeries => {
    return { label: fields.length > 1 ? (names[i] ?? name) : "", x: xs, y: column(name), style, dashed: i > 0 };
  });
  return {
    title,
    series,
    caption: missing(events, [x, ...fields]),
    x: x === "time" ? { label: "Time", unit: "s" } : { label: x },
    y: { label: names[0] ?? fields[0] ?? "", unit, log },
  };
}

type Ray = readonly [name: string, re: number, im: number];

/** Takes one complex number, or a list or map of them, each as `[re, im]` or `{ re, im }`. */
function raysOf(value: unknown, name = ""): Ray[] {
  if (typeof value !== "object" || value === null) return [];
  const [re, im] = Array.isArray(value) ? value : [Object(value).re, Object(value).im];
  if (typeof re === "number" && typeof im === "number") return [[name, re, im]];
  return Object.entries(value).flatMap(([key, item]) => raysOf(item, key));
}

export function phasors({ recent }: Events, { title, phasors: field = "" }: Panel): Plot {
  const rays = raysOf(recent.at(-1)?.[field]);
  const bundle = (label: string, some: readonly Ray[]): PlotSeries => {
    return { label, style: "vectors", x: some.map(([, re]) => re), y: some.map(([, , im]) => im) };
  };
  const series = rays.length > MOST_NAMED ? [bundle("", rays)] : rays.map((ray) => bundle(ray[0], [ray]));
  const caption = recent.length > 0 && rays.length === 0 ? `These events have no ${field}.` : undefined;
  return { title, square: true, x: { label: "Real" }, y: { label: "Imaginary" }, series, caption };
}

/** The newest event first. */
export function table({ recent }: Events): ReportTable {
  const fields = [...new Set(recent.flatMap(Object.keys))].filter((name) => name !== "probe" && name !== "time");
  const cell = (value: unknown): string => {
    const text = cellText(value);
    return text.length > MOST_CELL ? `${text.slice(0, MOST_CELL)}…` : text;
  };
  const rows = recent.map((event) => [Number(event.time).toFixed(6), ...fields.map((name) => cell(event[name]))]);
  return { columns: ["time (s)", ...fields], rows: rows.reverse(), nowrap: true };
}

/** The `y` fields of the newest event. */
export function latest({ recent }: Events, { y = [], labels = [], unit }: Panel): [label: string, text: string][] {
  return [y].flat().map((name, i) => {
    const value = recent.at(-1)?.[name];
    return [
      [labels].flat()[i] ?? name,
      typeof value === "number" ? withUnit(value, unit) : cellText(value ?? "–").slice(0, MOST_CELL),
    ];
  });
}
