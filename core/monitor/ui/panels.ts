/** The panels that a graph declares. */
import { el } from "../dom.ts";
import type { Description } from "../live/protocol.ts";
import { PlotView } from "../plot/view.ts";
import { NO_EVENTS } from "../probe/history.ts";
import { chart, latest, phasors, table } from "../probe/views.ts";
import { Scope, scopeOfPanel } from "../signal/scope.ts";
import { controlFor } from "./controls.ts";
import type { Feed } from "./feed.ts";
import { LIVE_SCOPE, PLOT_HEIGHT } from "./scope.ts";
import { listenTo } from "./sound.ts";
import { card, tableOf } from "./widgets.ts";

type Panel = Description["panels"][number];

/** A card of large numbers, and what shows new ones in it. */
function numbersCard(title: string): [HTMLElement, (numbers: readonly [label: string, text: string][]) => void] {
  const list = el("dl.numbers");
  return [
    card("knobs", title, [], list),
    (numbers) => list.replaceChildren(...numbers.flatMap(([label, text]) => [el("dt", {}, label), el("dd", {}, text)])),
  ];
}

function streamPanel(panel: Panel, feed: Feed): HTMLElement {
  const { spec, view, look } = scopeOfPanel(panel);
  const scope = new Scope({ ...LIVE_SCOPE, ...look });
  if (view === "sound") return card("knobs", panel.title, [], listenTo(spec.streams));
  if (view === "number") {
    const [element, show] = numbersCard(panel.title);
    feed.wantSweeps(
      element,
      () => spec,
      (sweep) => {
        scope.add(sweep);
        show(scope.numbers());
      },
    );
    return element;
  }
  const plot = new PlotView(PLOT_HEIGHT);
  plot.show(scope.plot(view, ""));
  feed.wantSweeps(
    plot.element,
    () => spec,
    (sweep) => {
      scope.add(sweep);
      plot.show(scope.plot(view, ""));
    },
  );
  return card(view === "constellation" ? "square" : "chart", panel.title, [], plot.element);
}

function probePanel(panel: Panel, probe: string, feed: Feed): HTMLElement {
  if (panel.view === "number") {
    const [element, show] = numbersCard(panel.title);
    feed.listeners.push(() => show(latest(feed.probes.get(probe) ?? NO_EVENTS, panel)));
    return element;
  }
  const plot = panel.y || panel.phasors ? new PlotView(PLOT_HEIGHT) : undefined;
  const rows = el("div.table");
  const element = card(panel.phasors ? "square" : "chart", panel.title, [], plot?.element ?? rows);
  const draw = (): void => {
    const events = feed.probes.get(probe) ?? NO_EVENTS;
    element.hidden = panel.elsewhere === true && events.total === 0;
    if (plot) plot.show((panel.phasors ? phasors : chart)(events, { ...panel, title: "" }));
    else rows.replaceChildren(tableOf(table(events)));
  };
  feed.listeners.push((_, fresh) => fresh.has(probe) && draw());
  draw();
  return element;
}

export function panelFor(panel: Panel, feed: Feed): HTMLElement {
  if (panel.probe !== undefined) return probePanel(panel, panel.probe, feed);
  if (panel.stream !== undefined) return streamPanel(panel, feed);
  const controls = panel.resolved.map((control) => controlFor(control, feed));
  return card("knobs", panel.title, [], el("div.controls", {}, ...controls));
}
