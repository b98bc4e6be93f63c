/** What the library offers of the monitor. The code loads on first use. */
import type { Graph } from "../graph/index.ts";
import type { DrawOptions } from "./diagram/index.ts";
import type { Monitor, MonitorOptions } from "./live/server.ts";
import type { Report } from "./report/document.ts";

export type { DrawOptions } from "./diagram/index.ts";
export type { Monitor, MonitorOptions } from "./live/server.ts";
export type { Plot, PlotAxis, PlotSeries, PlotValues } from "./plot/spec.ts";
export type { Report, ReportItem, ReportSection, ReportTable } from "./report/document.ts";

/** Text, tables and plots as one HTML file that needs nothing else. */
export async function renderReport(report: Report): Promise<string> {
  return (await import("./report/document.ts")).reportPage(report);
}

/** A graph as SVG or Mermaid text. */
export async function drawGraph(graph: Graph, options: DrawOptions = {}): Promise<string> {
  return (await import("./diagram/index.ts")).drawing(graph, options);
}

/** Starts the monitor's server. Give it a run with `watch`, and `close` it at the end. */
export async function openMonitor(options: MonitorOptions = {}): Promise<Monitor> {
  return (await import("./live/server.ts")).Monitor.open(options);
}
