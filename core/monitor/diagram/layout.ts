/** Places a diagram's parts, with dagre. */
import { Graph, layout } from "@dagrejs/dagre";
import type { Diagram } from "./fold.ts";

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** A rectangle by its centre. */
export interface Area extends Point {
  readonly width: number;
  readonly height: number;
}

export interface Layout {
  readonly width: number;
  readonly height: number;
  readonly boxes: readonly Area[];
  readonly frames: readonly Area[];
  readonly arrows: readonly (Point & { readonly points: readonly Point[] })[];
}

export interface LayoutOptions {
  /** From top to bottom, for a narrow page. */
  readonly upright?: boolean;
  /** Leaves room in each box for its load. */
  readonly loads?: boolean;
}

/** Beyond this, layout takes minutes. */
export const MOST_BOXES = 1000;

/** All text is monospaced, so its width is known without a browser. */
function widthOf(text: string, fontSize: number): number {
  const cells = (line: string): number => [...line].reduce((sum, char) => sum + (char >= "\u2e80" ? 2 : 1), 0);
  return Math.max(...text.split("\n").map(cells)) * fontSize * 0.61;
}

export function layOut({ boxes, frames, arrows }: Diagram, { upright, loads }: LayoutOptions): Layout {
  const graph = new Graph({ compound: true, multigraph: true });
  graph.setGraph({ rankdir: upright ? "TB" : "LR", ranksep: 26, nodesep: 26, edgesep: 20, marginx: 10, marginy: 10 });
  const add = (id: string, size: object, parent: number | undefined): void => {
    graph.setNode(id, size);
    if (parent !== undefined) graph.setParent(id, `frame${parent}`);
  };
  for (const [i, { parent }] of frames.entries()) add(`frame${i}`, {}, parent);
  for (const [i, { title, subtitle, parent, group }] of boxes.entries()) {
    const width = Math.max(64, widthOf(group ? `+ ${title}` : title, 13), widthOf(subtitle, 10)) + 20;
    add(`box${i}`, { width, height: loads ? 56 : 44 }, parent);
  }
  const edges = arrows.map(({ from, to }, i) => ({ v: `box${from}`, w: `box${to}`, name: String(i) }));
  for (const [i, { label }] of arrows.entries()) {
    graph.setEdge(edges[i], { width: widthOf(label, 10), height: 12 * label.split("\n").length, labelpos: "c" });
  }
  layout(graph);
  const { width = 0, height = 0 } = graph.graph();
  return {
    ...(boxes.length > 0 ? { width, height } : { width: 0, height: 0 }),
    boxes: boxes.map((_, i) => graph.node(`box${i}`)),
    frames: frames.map((_, i) => graph.node(`frame${i}`)),
    arrows: edges.map((edge) => graph.edge(edge)),
  };
}
