/** What opens under the flowgraph for the block or connection that was clicked. */
import type { Wire } from "../diagram/outline.ts";
import { el, setText } from "../dom.ts";
import { cellText, withUnit } from "../format.ts";
import type { Control, Description } from "../live/protocol.ts";
import { controlFor } from "./controls.ts";
import { EventsView } from "./events.ts";
import type { Feed } from "./feed.ts";
import type { Pick } from "./flowgraph.ts";
import { scopeFor } from "./scope.ts";
import { button, card } from "./widgets.ts";

interface Content {
  readonly title: string;
  readonly tools: readonly HTMLElement[];
  readonly body: HTMLElement;
}

const MOST_TEXT = 200;

/** A control for each tunable parameter of a block. */
export function tunablesOf({ outline, types }: Description, block: number): Control[] {
  const { path, type, rate } = outline.blocks[block];
  const tunable = Object.entries(types[type].params).filter(([, schema]) => schema.tunable);
  return tunable.map(([label, schema]) => ({ name: `${path}.${label}`, label, schema, rate }));
}

function blockContent(run: Description, block: number, feed: Feed): Content {
  const { path, type } = run.outline.blocks[block];
  const { summary, params } = run.types[type];
  const fixed = Object.entries(params).filter(([, { tunable }]) => !tunable);
  const facts = fixed.map(([name, { unit, description }]) => {
    const text = el("span");
    feed.wantValue(text, `${path}.${name}`, (value) => {
      const measured = typeof value === "number" && unit !== "amplitude";
      setText(text, (measured ? withUnit(value, unit, 9) : cellText(value)).slice(0, MOST_TEXT));
    });
    return el("div.fact", { title: description ?? "" }, el("span.label", {}, name), text);
  });
  const controls = tunablesOf(run, block).map((control) => controlFor(control, feed));
  const body = el("div", {}, el("p.hint", {}, summary), el("div.params", {}, ...controls, ...facts));
  return { title: `${path} · ${type}`, tools: [], body };
}

/** A link carries what its block was fed, so that is what it shows. */
function wireContent(run: Description, picked: Wire, feed: Feed): Content {
  const { blocks, wires } = run.outline;
  const fed = picked.kind === "link" && wires.find(({ to, kind }) => to === picked.from && kind !== "link");
  const wire = fed || picked;
  const { path, rate = 1 } = blocks[wire.from];
  const output = `${path}.${wire.output}`;
  if (wire.kind !== "message" && wire.kind !== "link") {
    return {
      title: `${output} · ${wire.kind} · ${withUnit(rate, "S/s", 6)}`,
      ...scopeFor(output, rate, wire.kind, feed),
    };
  }
  const view = new EventsView();
  feed.wantMessages(view.body, output, (events) => view.show(events));
  return { title: `${output} · messages`, tools: view.tools, body: view.body };
}

export function inspect(run: Description, pick: Pick, feed: Feed, close: () => void): HTMLElement {
  const { title, tools, body } =
    "block" in pick ? blockContent(run, pick.block, feed) : wireContent(run, pick.wire, feed);
  return card("inspector", title, [...tools, button("Close", close)], body);
}
