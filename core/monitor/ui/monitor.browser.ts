/** The monitor's page. */
import "../theme.css";
import "./monitor.css";
import { messageOf } from "../../block/errors.ts";
import { el } from "../dom.ts";
import type { Description } from "../live/protocol.ts";
import { EventsView } from "./events.ts";
import { ask, bytesOf, Feed } from "./feed.ts";
import { Flowgraph, type Pick } from "./flowgraph.ts";
import { Header } from "./header.ts";
import { inspect, tunablesOf } from "./inspector.ts";
import { panelFor } from "./panels.ts";
import { microphoneAt } from "./sound.ts";
import { card } from "./widgets.ts";

/** A graph that declares no controls gets one for each tunable parameter, unless there are more than this. */
const MOST_CONTROLS = 24;

function panelsOf(run: Description): Description["panels"] {
  if (run.panels.some(({ controls, ofRadios }) => controls && !ofRadios)) return run.panels;
  const all = run.outline.blocks.flatMap((_, block) => tunablesOf(run, block));
  const resolved = all.map((control) => ({ ...control, label: control.name }));
  return all.length === 0 || all.length > MOST_CONTROLS ? run.panels : [...run.panels, { title: "Controls", resolved }];
}

/** A card for each probe, made when its first event comes. */
function probeCards(run: Description, feed: Feed): HTMLElement {
  const more = el("p.hint", { hidden: true }, "There are more probes than fit. Click a probe's connection to see it.");
  const element = el("div.row", {}, more);
  const views = new Map<string, EventsView>();
  feed.listeners.push(({ crowded }, fresh) => {
    more.hidden = !crowded;
    for (const [name, events] of feed.probes) {
      if (!fresh.has(name)) continue;
      const view = views.get(name) ?? new EventsView(run.panels.some(({ probe }) => probe === name) ? "" : undefined);
      if (!views.has(name)) more.before(card("probe", `Probe ${name}`, view.tools, view.body));
      views.set(name, view);
      view.show(events);
    }
  });
  return element;
}

async function main(): Promise<void> {
  const run = await ask("describe", {});
  const feed = new Feed();
  const header = new Header(run);
  const inspector = el("div.row");
  const pick = (picked?: Pick): void => {
    flowgraph.mark(picked);
    inspector.replaceChildren(...(picked ? [inspect(run, picked, feed, () => pick())] : []));
    // Its plots have their size a frame later.
    if (picked) requestAnimationFrame(() => inspector.scrollIntoView({ block: "nearest", behavior: "smooth" }));
  };
  const flowgraph = new Flowgraph(run.outline, pick);
  const panels = el("div.row", {}, ...panelsOf(run).map((panel) => panelFor(panel, feed)));
  if (run.microphone) panels.prepend(card("knobs", "Sound from this page", [], microphoneAt(run.microphone)));
  document.title = `${run.title} · iqflow`;
  document.body.append(header.element, el("main", {}, panels, flowgraph.element, inspector, probeCards(run, feed)));
  feed.listeners.push((news) => {
    header.show(news);
    if (news.loads) flowgraph.showLoads(new Float32Array(bytesOf(news.loads.shares)));
  });
  await feed.follow(run.id, (error) => header.lose(error));
}

main().catch((error) => document.body.append(el("p.alert.error", {}, messageOf(error))));
