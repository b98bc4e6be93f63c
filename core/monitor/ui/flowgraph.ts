/** The graph's picture: click a subgraph to open or fold it, and a block or connection to look into it. */
import { type Diagram, fold } from "../diagram/fold.ts";
import { MOST_BOXES } from "../diagram/layout.ts";
import type { Outline, Wire } from "../diagram/outline.ts";
import { drawSvg } from "../diagram/svg.ts";
import { el, setText } from "../dom.ts";
import { button, card } from "./widgets.ts";

export type Pick = { readonly block: number } | { readonly wire: Wire };

/** A drawing shrinks to fit down to this scale, and then scrolls. */
const LEAST_SCALE = 0.72;
const NARROW = matchMedia("(max-width: 700px)");

export class Flowgraph {
  readonly element: HTMLElement;
  private readonly picture = el("div.picture");
  private readonly copies = el("div.tools");
  /** The copy that is open, of each subgraph that is. */
  private readonly open = new Map<string, number>();
  private readonly folder = button("Fold all", () => {
    this.open.clear();
    this.draw();
  });
  private diagram!: Diagram;
  private shares = new Float32Array();
  private picked: Pick | undefined;

  constructor(
    private readonly outline: Outline,
    private readonly onPick: (pick: Pick) => void,
  ) {
    const hint = el("span.hint", {}, "Click a connection for its signal, a block for its parameters, + to open.");
    this.element = card("flowgraph", "Flowgraph", [hint, this.copies, this.folder], this.picture);
    NARROW.addEventListener("change", () => this.draw());
    const [first, ...others] = fold(outline, () => undefined).boxes;
    if (first?.group !== undefined && others.length === 0) this.open.set(first.group, 0);
    this.draw();
  }

  /** Each block's share of a processor core. */
  showLoads(shares: Float32Array<ArrayBuffer>): void {
    this.shares = shares;
    for (const [i, text] of this.picture.querySelectorAll(".load").entries()) {
      const share = this.diagram.boxes[i].blocks.reduce((sum, block) => sum + shares[block], 0);
      setText(text, Number.isNaN(share) ? "" : `load ${(100 * share).toFixed(share < 0.01 ? 2 : 1)}%`);
      text.classList.toggle("heavy", share > 0.5);
    }
  }

  mark(pick: Pick | undefined): void {
    this.picked = pick;
    const { boxes, arrows } = this.diagram;
    for (const [i, box] of this.picture.querySelectorAll(".box").entries()) {
      box.classList.toggle("picked", !!pick && "block" in pick && boxes[i].blocks.includes(pick.block));
    }
    for (const [i, arrow] of this.picture.querySelectorAll(".arrow").entries()) {
      arrow.classList.toggle("picked", !!pick && "wire" in pick && arrows[i].wire === pick.wire);
    }
  }

  private draw(): void {
    this.diagram = fold(this.outline, (group) => this.open.get(group));
    const { boxes, frames, arrows } = this.diagram;
    this.folder.hidden = frames.length === 0;
    this.copies.replaceChildren(...frames.flatMap(({ group, of }) => (of ? [this.copyField(group, of)] : [])));
    if (boxes.length > MOST_BOXES) {
      this.picture.replaceChildren(`${boxes.length} boxes are too many to draw.`);
      return;
    }
    this.picture.innerHTML = drawSvg(this.diagram, { loads: true, upright: NARROW.matches }).source;
    const svg = this.picture.firstElementChild as SVGSVGElement;
    svg.style.minWidth = `${LEAST_SCALE * svg.viewBox.baseVal.width}px`;
    const { blocks } = this.outline;
    this.bind(".frame", (i) => [`Fold ${frames[i].title}`, () => this.unfold(frames[i].group, undefined)]);
    this.bind(".box", (i) => {
      const {
        group,
        blocks: [block],
      } = boxes[i];
      if (group === undefined) return [blocks[block].path, () => this.onPick({ block })];
      // The stack beside an open copy leads on to the next one.
      const of = frames.find((frame) => frame.group === group)?.of ?? 1;
      return [`Open ${group}`, () => this.unfold(group, ((this.open.get(group) ?? -1) + 1) % of)];
    });
    this.bind(".arrow", (i) => {
      const { wire } = arrows[i];
      return [`${blocks[wire.from].path}.${wire.output} → ${blocks[wire.to].path}`, () => this.onPick({ wire })];
    });
    this.showLoads(this.shares);
    this.mark(this.picked);
  }

  private bind(selector: string, describe: (index: number) => [name: string, act: () => void]): void {
    for (const [i, part] of this.picture.querySelectorAll<SVGElement>(selector).entries()) {
      const [name, act] = describe(i);
      part.appendChild(document.createElementNS(part.namespaceURI, "title")).textContent = name;
      Object.assign(part, { role: "button", tabIndex: 0, ariaLabel: name, onclick: act });
      part.onkeydown = (event) => {
        if (event.key !== "Enter" && event.key !== " ") return;
        event.preventDefault();
        act();
      };
    }
  }

  private unfold(group: string, copy: number | undefined): void {
    if (copy === undefined) this.open.delete(group);
    else this.open.set(group, copy);
    this.draw();
    const frame = this.diagram.frames.findIndex((one) => one.group === group);
    this.picture.querySelectorAll(".frame .name")[frame]?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  private copyField(group: string, of: number): HTMLElement {
    const value = String(this.open.get(group));
    const field = el("input", { type: "number", min: "0", max: String(of - 1), value, ariaLabel: `Copy of ${group}` });
    field.onchange = () => {
      // Removing a focused field would fire this again.
      field.onchange = null;
      this.unfold(group, Math.max(0, Math.min(of - 1, Math.round(field.valueAsNumber) || 0)));
    };
    return el("label", {}, group, field);
  }
}
