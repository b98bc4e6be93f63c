/** The bar at the top: the run's state and pace, and under it whatever has gone wrong. */
import { messageOf } from "../../block/errors.ts";
import { el, setText } from "../dom.ts";
import { rounded } from "../format.ts";
import type { Description, News, Requests } from "../live/protocol.ts";
import { ask } from "./feed.ts";
import { button } from "./widgets.ts";

const SPEEDS = [0.01, 0.1, 0.25, 0.5, 1, 2, 5, 10];
/** The speed shown is the mean over this long. */
const SPEED_MS = 2000;

export class Header {
  readonly element: HTMLElement;
  private readonly state = el("span.state", { role: "status" });
  private readonly clock = el("span.clock");
  private readonly pause = button("Pause", () => this.pace({ paused: !this.news?.paused }));
  private readonly speed = el("select", { ariaLabel: "Speed" });
  private readonly error = el("p.alert.error", { role: "alert" });
  private readonly incidents = el("div.incidents", { role: "alert" });
  private readonly latest = el("summary");
  private readonly warnings = el("details.alert", { hidden: true }, this.latest);
  private readonly pacing = el("div.tools", {}, this.pause, el("label", {}, "Speed", this.speed));
  private marks: { wall: number; time: number }[] = [];
  private news: News | undefined;

  constructor(private readonly run: Description) {
    this.speed.append(...SPEEDS.map((speed) => new Option(`${speed}×`, String(speed))), new Option("full", "null"));
    this.speed.onchange = () => this.pace({ pace: JSON.parse(this.speed.value) });
    const name = el("div.name", {}, el("h1", {}, run.title), el("span", { title: run.description }, run.description));
    const bar = el("div.bar", {}, name, this.state, this.clock, !run.clocked && this.pacing);
    this.element = el("header", {}, bar, this.error, this.incidents, this.warnings);
  }

  private get ended(): boolean {
    return ["finished", "stopped", "failed"].includes(this.news?.status ?? "");
  }

  show(news: News): void {
    this.news = news;
    const { status, paused, time, pace } = news;
    this.setState(status === "running" && paused ? "paused" : status);
    const wall = performance.now();
    this.marks = [...this.marks.filter((mark) => !paused && mark.wall > wall - SPEED_MS), { wall, time }];
    const elapsed = (wall - this.marks[0].wall) / 1000;
    const speed = elapsed > 1 && !this.ended ? ` · ${rounded((time - this.marks[0].time) / elapsed, 2)}×` : "";
    const whole = this.run.duration === undefined ? "" : ` of ${rounded(this.run.duration)} s`;
    setText(this.clock, `${time.toFixed(1)} s${whole}${speed} · seed ${this.run.seed}`);
    setText(this.pause, paused ? "Resume" : "Pause");
    this.pacing.hidden = this.ended;
    const chosen = String(pace);
    if (![...this.speed.options].some(({ value }) => value === chosen))
      this.speed.append(new Option(`${pace}×`, chosen));
    if (document.activeElement !== this.speed) this.speed.value = chosen;
    setText(this.error, news.error ?? "");
    for (const [i, text] of news.incidents.entries()) {
      const chip = this.incidents.children[i] ?? this.incidents.appendChild(el("p.alert.error"));
      setText(chip, text);
    }
    for (const text of news.warnings) {
      this.warnings.append(el("p", {}, text));
      this.warnings.hidden = false;
      const count = this.warnings.children.length - 1;
      setText(this.latest, count > 1 ? `${count} warnings. The last: ${text}` : `Warning: ${text}`);
    }
  }

  /** After the run's end the server goes, and what the page shows stays true. */
  lose(error: unknown): void {
    if (this.ended) return;
    this.setState("disconnected");
    setText(this.error, error instanceof TypeError ? "iqflow does not answer. The plots are old." : messageOf(error));
  }

  private setState(state: string): void {
    setText(this.state, state);
    this.state.dataset.state = state;
  }

  private pace(change: Requests["pace"]["ask"]): void {
    ask("pace", change).catch((error) => this.lose(error));
  }
}
