/** Drawings of a graph that stand alone. */
import { ValueError } from "../../block/index.ts";
import type { Graph } from "../../graph/index.ts";
import { fold } from "./fold.ts";
import { MOST_BOXES } from "./layout.ts";
import { drawMermaid } from "./mermaid.ts";
import { outlineOf } from "./outline.ts";
import { drawSvg } from "./svg.ts";

export interface DrawOptions {
  /** `svg` by default. */
  readonly format?: "svg" | "mermaid";
  /** Which subgraphs are open: `none`, the `first` copy of each (the default), or `all`. */
  readonly unfold?: "none" | "first" | "all";
}

export function drawing(graph: Graph, { format = "svg", unfold = "first" }: DrawOptions): string {
  const diagram = fold(outlineOf(graph), () => ({ none: undefined, first: 0, all: "all" as const })[unfold]);
  if (format === "mermaid") return drawMermaid(diagram);
  if (diagram.boxes.length > MOST_BOXES) {
    throw new ValueError(
      `The drawing would have ${diagram.boxes.length} boxes, and SVG takes ${MOST_BOXES}. Unfold less, or use Mermaid.`,
    );
  }
  return `${drawSvg(diagram).source}\n`;
}
