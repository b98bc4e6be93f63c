/** The marks that uPlot has no builder for: dots, rays, grouped bars, whiskers and bands. */
import type uPlot from "uplot";
import { themed } from "../dom.ts";
import { barPitch, drawable } from "./extent.ts";
import type { Plot, PlotSeries } from "./spec.ts";

/** Draws them in the canvas's present colour. */
export function drawMarks(chart: uPlot, plot: Plot, series: PlotSeries): void {
  const { ctx } = chart;
  const { x, y, low, high, style = "line" } = series;
  const pixel = devicePixelRatio;
  const across = (value: number): number => chart.valToPos(value, "x", true);
  const up = (value: number): number =>
    drawable(value, plot.y) ? chart.valToPos(value, "y", true) : ctx.canvas.height;
  const bars = plot.series.filter((other) => other.style === "bars");
  const width = style === "bars" ? (0.8 * barPitch(plot)) / bars.length : 0;
  const shift = width * (bars.indexOf(series) - (bars.length - 1) / 2);
  const banded = style === "line" || style === "steps";
  const radius = { points: 3.5, "line+points": 3, vectors: 3, line: 0, steps: 0, scatter: 0, bars: 0, traces: 0 }[
    style
  ];
  const [solid, lines] = [new Path2D(), new Path2D()];
  const band: [x: number, low: number, high: number][] = [];
  const segment = (x0: number, y0: number, x1: number, y1: number): void => {
    lines.moveTo(x0, y0);
    lines.lineTo(x1, y1);
  };
  if (banded && !(low && high)) return;

  for (let i = 0; i < x.length; i++) {
    const [at, value, least, most] = [x[i], y[i], low?.[i], high?.[i]];
    if (!drawable(at, plot.x) || !drawable(value, plot.y)) continue;
    const [px, py] = [across(at + shift), up(value)];
    if (style === "scatter") solid.rect(px - 1.25 * pixel, py - 1.25 * pixel, 2.5 * pixel, 2.5 * pixel);
    if (style === "traces") lines[drawable(y[i - 1], plot.y) ? "lineTo" : "moveTo"](px, py);
    if (style === "vectors") segment(across(0), up(0), px, py);
    if (style === "bars") {
      const left = across(at + shift - width / 2);
      solid.rect(left, py, Math.max(pixel, across(at + shift + width / 2) - left - pixel), up(0) - py);
    }
    if (radius > 0) {
      solid.moveTo(px + radius * pixel, py);
      solid.arc(px, py, radius * pixel, 0, 2 * Math.PI);
    }
    if (typeof least !== "number" || typeof most !== "number" || !Number.isFinite(least + most)) continue;
    const last = band.at(-1);
    if (style === "steps" && last) band.push([px, last[1], last[2]]);
    if (banded) band.push([px, up(least), up(most)]);
    else {
      segment(px, up(least), px, up(most));
      for (const end of [least, most]) segment(px - 4 * pixel, up(end), px + 4 * pixel, up(end));
    }
  }
  for (const [px, bottom] of band) solid.lineTo(px, bottom);
  for (const [px, , top] of band.reverse()) solid.lineTo(px, top);

  ctx.globalAlpha = banded ? 0.16 : style === "scatter" || style === "bars" ? 0.6 : 1;
  ctx.fill(solid);
  ctx.globalAlpha = style === "traces" ? 0.45 : 1;
  ctx.lineWidth = (style === "traces" ? 1 : 1.5) * pixel;
  ctx.setLineDash([]);
  ctx.stroke(lines);
  ctx.globalAlpha = 1;
}

const MARKER_ROWS = 3;

/** A label takes the highest row that has room for it, and is left out if none has. */
export function drawMarkers(chart: uPlot, { markers = [] }: Plot): void {
  if (markers.length === 0) return;
  const { ctx, bbox } = chart;
  const pixel = devicePixelRatio;
  const ends = new Array<number>(MARKER_ROWS).fill(0);
  const [ink, paper] = [themed("muted"), themed("card")];
  Object.assign(ctx, {
    font: `${11 * pixel}px system-ui, sans-serif`,
    textAlign: "left",
    textBaseline: "top",
    lineWidth: pixel,
  });
  ctx.strokeStyle = ink;
  ctx.setLineDash([3 * pixel, 3 * pixel]);
  const places = markers.map(({ x }) => chart.valToPos(x, "x", true));
  for (const px of places) ctx.stroke(new Path2D(`M${px} ${bbox.top}v${bbox.height}`));
  ctx.setLineDash([]);
  for (const [i, { label }] of markers.entries()) {
    const width = ctx.measureText(label).width + 6 * pixel;
    const left = places[i] + width > bbox.left + bbox.width ? places[i] - width : places[i];
    const row = ends.findIndex((end) => end <= left);
    if (row < 0 || places[i] < bbox.left || places[i] > bbox.left + bbox.width) continue;
    ends[row] = left + width;
    const top = bbox.top + 15 * row * pixel;
    ctx.fillStyle = paper;
    ctx.fillRect(left + pixel, top, width - 2 * pixel, 14 * pixel);
    ctx.fillStyle = ink;
    ctx.fillText(label, left + 3 * pixel, top + 2 * pixel);
  }
}
