/** The range that each axis of a plot shows. */
import type { Plot, PlotAxis, PlotValues } from "./spec.ts";

export type Extent = [min: number, max: number];

export function drawable(value: number | null | undefined, { log }: PlotAxis): value is number {
  return typeof value === "number" && Number.isFinite(value) && (!log || value > 0);
}

function cover(lists: readonly (PlotValues | undefined)[], axis: PlotAxis, margin: number): Extent {
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const list of lists) {
    for (let i = 0; list && i < list.length; i++) {
      const value = list[i];
      if (drawable(value, axis)) [low, high] = [Math.min(low, value), Math.max(high, value)];
    }
  }
  if (low > high) [low, high] = axis.log ? [1, 10] : [0, 1];
  const [forward, back] = axis.log ? [Math.log, Math.exp] : [Number, Number];
  const [from, to] = [forward(axis.min ?? low), forward(axis.max ?? high)];
  const flat = to - from <= 1e-9 * Math.abs(to);
  const room = flat ? Math.abs(to) / 10 || 1 : (to - from) * margin;
  const min = axis.min ?? back(Math.min(from, to) - room);
  const max = axis.max ?? back(Math.max(from, to) + room);
  return min < max ? [min, max] : [min, back(forward(min) + (room || 1))];
}

/** The least gap between neighbouring bars' centres. */
export function barPitch({ series }: Plot): number {
  const centres = series.flatMap(({ style, x }) => (style === "bars" ? Array.from(x, Number) : []));
  const sorted = [...new Set(centres)].sort((a, b) => a - b);
  return sorted.length < 2 ? 1 : sorted.slice(1).reduce((gap, x, i) => Math.min(gap, x - sorted[i]), Number.MAX_VALUE);
}

export function extents(plot: Plot): { x: Extent; y: Extent } {
  const { series } = plot;
  const bars = series.filter(({ style }) => style === "bars");
  const half = barPitch(plot) / 2;
  const edges = bars.map(({ x }) => Array.from(x, Number).flatMap((centre) => [centre - half, centre + half]));
  const marked = series.some(({ style = "line" }) => style !== "line" && style !== "steps");
  const x = cover([...series.map(({ x }) => x), ...edges], plot.x, marked ? 0.04 : 0);
  const heights = series.flatMap(({ y, low, high }) => [y, low, high]);
  const y = cover(bars.length > 0 ? [...heights, [0]] : heights, plot.y, 0.06);
  if (!plot.square) return { x, y };
  const reach = plot.y.max ?? 1.05 * Math.max(...[...x, ...y].map(Math.abs));
  return { x: [-reach, reach], y: [-reach, reach] };
}
