/** What the library offers of the monitor. The code loads on first use. */
import type { Graph } from "../graph/index.ts";
import type { DrawOptions } from "./diagram/index.ts";
import type { Report } from "./report/document.ts";

export type { DrawOptions } from "./diagram/index.ts";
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
