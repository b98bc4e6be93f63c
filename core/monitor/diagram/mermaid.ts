/** A diagram as a Mermaid flowchart. */
import type { Diagram } from "./fold.ts";

/** Mermaid reads markup and Markdown in labels, so anything but plain characters is written as an entity. */
function quoted(...lines: string[]): string {
  const plain = (line: string): string =>
    line.replace(/[^\p{L}\p{N} .,/[\]×→-]/gu, (char) => `#${char.codePointAt(0)};`);
  return `"${lines.map(plain).join("<br>")}"`;
}

export function drawMermaid({ boxes, frames, arrows }: Diagram): string {
  const within = (frame: number | undefined): string[] =>
    [
      ...boxes.flatMap(({ title, subtitle, parent, group }, i) => {
        if (parent !== frame) return [];
        return group ? `b${i}[[${quoted(title, subtitle)}]]` : `b${i}[${quoted(title, subtitle)}]`;
      }),
      ...frames.flatMap(({ title, parent, of }, i) =>
        parent === frame ? [`subgraph g${i}[${quoted(of ? `${title} of ${of}` : title)}]`, ...within(i), "end"] : [],
      ),
    ].map((line) => `  ${line}`);
  const edges = arrows.map(({ from, to, label, wire: { kind } }) => {
    const line = kind === "message" || kind === "link" ? "-.->" : "-->";
    return `  b${from} ${line}${label ? `|${quoted(...label.split("\n"))}|` : ""} b${to}`;
  });
  return ["flowchart LR", ...within(undefined), ...edges, ""].join("\n");
}
