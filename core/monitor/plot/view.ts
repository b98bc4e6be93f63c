/** Draws a Plot with uPlot, and redraws it as its data or its room changes. Drag to zoom; double-click to go back. */
import "./plot.css";
import uPlot from "uplot";
import { el, setText, themed } from "../dom.ts";
import { withUnit } from "../format.ts";
import { AXIS_SIZE, axisOptions } from "./axes.ts";
import { drawable, extents } from "./extent.ts";
import { drawImage } from "./image.ts";
import { drawMarkers, drawMarks } from "./marks.ts";
import type { Plot, PlotSeries } from "./spec.ts";

const PADDING = { top: 10, right: 18 };
const MOST_LEGEND = 16;

const isLine = ({ style = "line" }: PlotSeries): boolean => ["line", "line+points", "steps"].includes(style);

/** A dense line is thin and lets the one under it show. Thin lines are also far quicker to draw. */
const isDense = ({ x }: PlotSeries): boolean => x.length > 500;

function colorOf({ color }: PlotSeries, index: number): string {
  const palette = themed("palette").split(/\s+/);
  return palette[(color ?? index) % palette.length];
}

/** uPlot takes a line in order of x, with null for a gap. */
function columnsOf(series: PlotSeries, plot: Plot): [x: number[], y: (number | null)[]] {
  const points: [number, number | null][] = [];
  for (let i = 0; isLine(series) && i < series.x.length; i++) {
    const [x, y] = [series.x[i], series.y[i]];
    // On a logarithmic axis with a floor, a line runs down to that floor.
    const floored = plot.y.log && plot.y.min && typeof y === "number" ? Math.max(y, plot.y.min / 2) : y;
    if (drawable(x, plot.x)) points.push([x, drawable(floored, plot.y) ? floored : null]);
  }
  points.sort((a, b) => a[0] - b[0]);
  return [points.map(([x]) => x), points.map(([, y]) => y)];
}

export class PlotView {
  private readonly heading = el("h3");
  private readonly canvas = el("div.canvas", { role: "img" });
  private readonly legend = el("div.legend");
  private readonly caption = el("figcaption");
  private readonly readout = el("div.readout");
  readonly element = el("figure.plot", {}, this.heading, this.canvas, this.legend, this.caption);
  private plot!: Plot;
  private range!: ReturnType<typeof extents>;
  private chart: uPlot | undefined;
  /** What the chart was built for. Anything else in a plot may change without building it again. */
  private shape = "";
  private zoomed = false;

  constructor(private readonly height = 290) {
    new ResizeObserver(() => this.chart?.setSize(this.size())).observe(this.canvas);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.chart && this.build());
  }

  show(plot: Plot): void {
    this.plot = plot;
    this.range = extents(plot);
    setText(this.heading, plot.title);
    setText(this.caption, plot.caption ?? "");
    this.canvas.ariaLabel = `${plot.y.label} against ${plot.x.label}`;
    this.element.classList.toggle("wide", plot.wide === true);
    const looks = plot.series.map((one) => [one.label, one.style, one.dashed, one.color, isDense(one)]);
    const shape = JSON.stringify([looks, plot.x.log, plot.y.log, plot.square]);
    if (shape !== this.shape) this.build();
    else if (this.zoomed) {
      this.chart?.setData(this.data(), false);
      this.chart?.redraw();
    } else this.chart?.setData(this.data());
    this.shape = shape;
  }

  destroy(): void {
    this.chart?.destroy();
    this.chart = undefined;
    this.element.remove();
  }

  private size(): { width: number; height: number } {
    const width = Math.max(200, this.canvas.clientWidth);
    if (!this.plot.square) return { width, height: this.height };
    const [beside, under] = [AXIS_SIZE.y + PADDING.right, AXIS_SIZE.x + PADDING.top];
    const side = Math.min(width - beside, this.height - under);
    return { width: side + beside, height: side + under };
  }

  /** The first series is empty, so that a plot without any still has axes. */
  private data(): uPlot.AlignedData {
    const columns = this.plot.series.map((series) => columnsOf(series, this.plot));
    return [null, [[], []], ...columns] as unknown as uPlot.AlignedData;
  }

  private build(): void {
    const { series } = this.plot;
    const colors = series.map(colorOf);
    const scale = (key: "x" | "y"): uPlot.Scale => ({
      time: false,
      distr: this.plot[key].log ? 3 : 1,
      range: () => this.range[key],
    });
    const facets = [{ scale: "x" }, { scale: "y" }];
    const lines = series.map((one, i) => ({
      facets,
      stroke: colors[i],
      width: isDense(one) ? 1 : 1.5,
      alpha: isDense(one) ? 0.8 : 1,
      dash: one.dashed ? [6 * devicePixelRatio, 4 * devicePixelRatio] : [],
      paths: one.style === "steps" ? uPlot.paths.stepped?.({ align: 1 }) : uPlot.paths.linear?.(),
    }));
    const options: uPlot.Options = {
      ...this.size(),
      mode: 2,
      padding: [PADDING.top, PADDING.right, 0, 0],
      legend: { show: false },
      cursor: { drag: { x: true, y: true, uni: 30, dist: 6 }, points: { show: false }, dataIdx: () => null },
      scales: { x: scale("x"), y: scale("y") },
      axes: (["x", "y"] as const).map((key) => axisOptions(key, () => this.plot[key], this.plot.square)),
      series: [{}, { facets, paths: () => null }, ...lines],
      hooks: {
        drawAxes: [(chart) => this.clipped(chart, () => drawImage(chart, this.plot))],
        draw: [(chart) => this.clipped(chart, () => this.mark(chart, colors))],
        setCursor: [(chart) => setText(this.readout, this.read(chart))],
        setSelect: [() => (this.zoomed = true)],
      },
    };
    this.chart?.destroy();
    this.zoomed = false;
    const chart = new uPlot(options, this.data(), this.canvas);
    chart.over.append(this.readout);
    chart.over.addEventListener("dblclick", () => {
      this.zoomed = false;
      chart.setData(this.data());
    });
    this.chart = chart;
    const entries = series.flatMap((one, i) => (one.label ? [this.entry(one, i + 2, colors[i])] : []));
    this.legend.replaceChildren(...(entries.length > MOST_LEGEND ? [] : entries));
  }

  private entry(series: PlotSeries, index: number, color: string): HTMLElement {
    const swatch = el("i", { className: !isLine(series) ? "dot" : series.dashed ? "dashed" : "" });
    swatch.style.color = color;
    const button = el("button", { ariaPressed: "true" }, swatch, series.label);
    button.onclick = () => {
      const show = button.ariaPressed === "false";
      button.ariaPressed = String(show);
      this.chart?.setSeries(index, { show });
    };
    return button;
  }

  private clipped({ ctx, bbox }: uPlot, draw: () => void): void {
    ctx.save();
    ctx.beginPath();
    ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
    ctx.clip();
    draw();
    ctx.restore();
  }

  private mark(chart: uPlot, colors: readonly string[]): void {
    for (const [i, series] of this.plot.series.entries()) {
      chart.ctx.fillStyle = chart.ctx.strokeStyle = colors[i];
      if (chart.series[i + 2]?.show) drawMarks(chart, this.plot, series);
    }
    drawMarkers(chart, this.plot);
  }

  /** The point nearest to the pointer, or the pointer's own place if there is none. */
  private read(chart: uPlot): string {
    const { left = -1, top = -1 } = chart.cursor;
    if (left < 0) return "";
    const { plot } = this;
    let best = { distance: Number.MAX_VALUE, label: "", x: chart.posToVal(left, "x"), y: chart.posToVal(top, "y") };
    for (const [s, { label, x: xs, y: ys }] of plot.series.entries()) {
      for (let i = 0; chart.series[s + 2]?.show && i < xs.length; i++) {
        const [x, y] = [xs[i], ys[i]];
        if (!drawable(x, plot.x) || !drawable(y, plot.y)) continue;
        const distance = Math.hypot(3 * (chart.valToPos(x, "x") - left), chart.valToPos(y, "y") - top);
        if (distance < best.distance) best = { distance, label, x, y };
      }
    }
    return `${best.label}  ${withUnit(best.x, plot.x.unit, 6)}, ${withUnit(best.y, plot.y.unit)}`.trim();
  }
}
