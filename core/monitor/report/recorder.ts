/** Keeps, within fixed bounds, what a report will show of a whole run. */
import type { Graph, Panel } from "../../graph/index.ts";
import type { Run } from "../../runtime/index.ts";
import { panelsOf } from "../live/describe.ts";
import { History, NO_EVENTS } from "../probe/history.ts";
import { Probes } from "../probe/probes.ts";
import { chart, latest, numericFields, phasors, table } from "../probe/views.ts";
import { Capture } from "../signal/capture.ts";
import { type Look, Scope, scopeOfPanel, VIEW_TITLES } from "../signal/scope.ts";
import { DEFAULT_BINS, type SweepSpec, type View } from "../signal/sweep.ts";
import type { ReportItem, ReportSection } from "./document.ts";

const MOST_POINTS = 8192;
const MOST_SINKS = 4;
const MOST_CHARTS = 6;
/** Sweeps lie this share of the time so far apart, so their number grows with the logarithm of the run's length. */
const SPACING = 1 / 128;

function numbersTable(caption: string, numbers: readonly [label: string, text: string][]): ReportItem {
  return { table: { caption, columns: numbers.map(([label]) => label), rows: [numbers.map(([, text]) => text)] } };
}

/** Watches streams for the whole run, and gives what draws them at its end. */
function record(run: Run, spec: SweepSpec, look: Look): (view: View, title: string) => ReportItem {
  const all = Number.POSITIVE_INFINITY;
  const scope = new Scope({ ...look, average: all, memory: all });
  let taken = false;
  const capture = new Capture(run, spec, (sweep) => {
    taken = true;
    scope.add(sweep);
    return sweep.origin * (1 + SPACING);
  });
  capture.arm(all);
  return (view, title) => {
    const partial = !taken && capture.partial();
    if (partial) scope.add(partial);
    taken = true;
    return view === "number" ? numbersTable(title, scope.numbers()) : { plot: scope.plot(view, title) };
  };
}

/** The signals that end in a block without stream outputs. */
function sinkInputs({ connections }: Graph): string[] {
  const ends = connections.filter(
    ({ from, to }) => from.block.outputTypes[from.port] && Object.keys(to.block.outputTypes).length === 0,
  );
  return [...new Set(ends.map(({ from }) => `${from.block.path}.${from.port}`))].slice(0, MOST_SINKS);
}

export class Recorder {
  readonly probes: Probes;
  private readonly panels: (() => ReportItem[])[];
  private readonly streams: (() => ReportSection)[];

  /** A graph whose panels draw no stream gets the instruments for what reaches its sinks. */
  constructor(private readonly run: Run) {
    this.probes = new Probes(run, () => new History(true, MOST_POINTS));
    const panels = panelsOf(run.graph);
    this.panels = panels.map((panel) => this.panel(panel));
    this.streams = (panels.some(({ stream }) => stream) ? [] : sinkInputs(run.graph)).map((output) => {
      const draw = record(run, { streams: [output], bins: DEFAULT_BINS }, { labels: [] });
      const views = ["time", "spectrum", "waterfall", "constellation"] as const;
      return () => ({
        title: `Stream ${output}`,
        items: views.map((view) => draw(view, VIEW_TITLES[view])),
      });
    });
  }

  sections(): ReportSection[] {
    const panels = { title: "Panels", items: this.panels.flatMap((items) => items()) };
    const probes = [...this.probes.histories].map(([probe, history]) => {
      const events = history.since(0);
      const drawn = this.run.graph.panels.some((panel) => panel.probe === probe && panel.y);
      const fields = drawn || events.total < 2 ? [] : numericFields(events).slice(0, MOST_CHARTS);
      const charts = fields.flatMap((y) => this.probePanel({ title: y, probe, y }));
      return { title: `Probe ${probe}`, items: [...charts, ...this.probePanel({ title: "", probe })] };
    });
    return [panels, ...this.streams.map((section) => section()), ...probes].filter(({ items }) => items.length > 0);
  }

  private panel(panel: Panel): () => ReportItem[] {
    if (panel.stream === undefined) return () => this.probePanel(panel);
    const { spec, view, look } = scopeOfPanel(panel);
    if (view === "sound") return () => [];
    const draw = record(this.run, spec, look);
    return () => [draw(view, panel.title)];
  }

  private probePanel(panel: Panel): ReportItem[] {
    if (panel.probe === undefined) return [];
    const history = this.probes.histories.get(panel.probe);
    // The probe may be on another node.
    if (!history && this.run.graph.options.only !== undefined) return [];
    const events = history?.since(0) ?? NO_EVENTS;
    if (panel.view === "number") return [numbersTable(panel.title, latest(events, panel))];
    if (panel.phasors) return [{ plot: phasors(events, panel) }];
    if (!panel.y) {
      const count = `${events.recent.length < events.total ? `The last ${events.recent.length} of ` : ""}${events.total}`;
      return [
        { table: { ...table(events), caption: `${panel.title && `${panel.title}. `}${count} events, newest first.` } },
      ];
    }
    const plot = chart(events, { ...panel, span: undefined });
    const thinned = history && history.stride > 1 ? `One event in ${history.stride} is drawn.` : undefined;
    return [{ plot: { ...plot, caption: plot.caption ?? thinned } }];
  }
}
