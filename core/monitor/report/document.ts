/** A report: sections of text, tables and plots. */
import { cellText } from "../format.ts";
import { Markup, markup } from "../markup.ts";
import { page } from "../page.ts";
import type { Plot } from "../plot/spec.ts";

export interface ReportTable {
  readonly columns: readonly string[];
  /** Numbers show six digits at most; give text for any other form. */
  readonly rows: readonly (readonly unknown[])[];
  readonly caption?: string;
  /** Keeps each row on one line, and lets the table scroll. */
  readonly nowrap?: boolean;
}

/** A string is a paragraph, in which `backticks` mark code. Nothing else in any text is markup. */
export type ReportItem =
  | string
  | { readonly plot: Plot }
  | { readonly table: ReportTable }
  | { readonly code: string }
  | { readonly warning: string }
  | Markup;

export interface ReportSection {
  readonly title: string;
  readonly items: readonly ReportItem[];
}

export interface Report {
  readonly title: string;
  /** A paragraph under the title. */
  readonly summary?: string;
  readonly sections: readonly ReportSection[];
}

/** A shorter report needs no list of contents. */
const CONTENTS_FROM = 4;

function paragraph(text: string): Markup {
  return markup`<p>${text.split(/`([^`]+)`/).map((part, i) => (i % 2 ? markup`<code>${part}</code>` : part))}</p>`;
}

function table({ columns, rows, caption, nowrap }: ReportTable): Markup {
  const cells = rows.map((row) => row.map(cellText));
  const aligned = columns.map((_, i) =>
    cells.every((row) => /^([-+−]?\.?\d|–$|$)/.test(row[i] ?? "")) ? "number" : "",
  );
  const head = columns.map((name, i) => markup`<th class="${aligned[i]}">${name}</th>`);
  const body = cells.map(
    (row) => markup`<tr>${row.map((cell, i) => markup`<td class="${aligned[i]}">${cell}</td>`)}</tr>\n`,
  );
  return markup`<div class="table${nowrap && " nowrap"}"><table>${caption && markup`<caption>${caption}</caption>`}
<thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>`;
}

function figure(plot: Plot): Markup {
  for (const { label, x, y, low = y, high = y } of plot.series) {
    if ([y, low, high].every(({ length }) => length === x.length)) continue;
    throw new RangeError(`plot "${plot.title}", series "${label}": x, y, low and high differ in length.`);
  }
  const json = JSON.stringify(plot, (_, value) => (ArrayBuffer.isView(value) ? [...(value as Float64Array)] : value));
  const data = new Markup(json.replaceAll("<", "\\u003c"));
  return markup`<script type="application/json" class="plot-data">${data}</script>`;
}

function item(content: ReportItem): Markup {
  if (typeof content === "string") return paragraph(content);
  if (content instanceof Markup) return content;
  if ("plot" in content) return figure(content.plot);
  if ("table" in content) return table(content.table);
  return "code" in content ? markup`<pre>${content.code}</pre>` : markup`<p class="warning">${content.warning}</p>`;
}

export function reportPage({ title, summary, sections }: Report): string {
  const links = sections.map((section, i) => markup`<a href="#section-${i + 1}">${section.title}</a>`);
  const parts = sections.map(
    (section, i) => markup`<section id="section-${i + 1}"><h2>${section.title}</h2>
${section.items.map((content) => markup`${item(content)}\n`)}</section>\n`,
  );
  const body = markup`<main><header><h1>${title}</h1>${summary && paragraph(summary)}
${sections.length >= CONTENTS_FROM && markup`<nav>${links}</nav>`}</header>
<noscript><p class="warning">The plots need JavaScript.</p></noscript>
${parts}</main>`;
  return page("report", title, body);
}
