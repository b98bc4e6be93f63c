/** Small parts that the page uses in several places. */
import { type Child, el } from "../dom.ts";
import type { ReportTable } from "../report/document.ts";

export function card(kind: string, title: Child, tools: Child[], ...content: Child[]): HTMLElement {
  const head = el("div.head", {}, el("h2", {}, title), el("div.tools", {}, ...tools));
  return el(`section.card.${kind}`, {}, head, ...content);
}

/** A labelled list to choose from. */
export function chooser<T>(
  label: string,
  options: readonly (readonly [text: string, value: T])[],
  first: T,
  choose: (value: T) => void,
): HTMLElement {
  const items = options.map(([text, value]) => el("option", { selected: value === first }, text));
  const select = el("select", { ariaLabel: label }, ...items);
  select.onchange = () => choose(options[select.selectedIndex][1]);
  return el("label", {}, label, select);
}

export function button(text: string, onclick: () => void): HTMLButtonElement {
  return el("button.plain", { onclick }, text);
}

export function tableOf({ columns, rows }: ReportTable): HTMLElement {
  const line = (tag: "th" | "td", cells: readonly unknown[]): HTMLElement =>
    el("tr", {}, ...cells.map((cell) => el(tag, {}, String(cell))));
  return el("table", {}, line("th", columns), ...rows.map((row) => line("td", row)));
}
