/** Markup in which everything inserted is text, unless it is markup already. */

export class Markup {
  constructor(readonly source: string) {}
}

type Part = string | number | Markup | undefined | false | readonly Part[];

function sourceOf(part: Part): string {
  if (part instanceof Markup) return part.source;
  if (Array.isArray(part)) return part.map(sourceOf).join("");
  if (part === undefined || part === false) return "";
  // XML cannot hold control characters, even escaped.
  return String(part)
    .replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`)
    .replace(/[^\P{Cc}\n\t]/gu, "\ufffd");
}

/** A template tag for HTML and SVG. */
export function markup(literals: TemplateStringsArray, ...parts: readonly Part[]): Markup {
  return new Markup(literals.map((literal, i) => literal + sourceOf(parts[i])).join(""));
}
