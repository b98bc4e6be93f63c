/** Listens to a run's events: a history for each probe, and a count of each kind of incident. */
import type { Run, RunEvent } from "../../runtime/index.ts";
import type { History } from "./history.ts";

/** Beyond these, only the probes that panels name are kept. */
export const MOST_PROBES = 24;

export class Probes {
  readonly histories = new Map<string, History>();
  /** Some probes were left out. */
  crowded = false;
  private readonly troubles = new Map<string, { count: number; event: RunEvent }>();

  constructor(run: Run, create: () => History) {
    const named = new Set(run.graph.panels.map(({ probe }) => probe));
    run.events.subscribe((event) => {
      if (typeof event.incident === "string") this.count(event.incident, event);
      const { histories } = this;
      if (!histories.has(event.probe)) {
        if (histories.size < MOST_PROBES || named.has(event.probe)) histories.set(event.probe, create());
        else this.crowded = true;
      }
      histories.get(event.probe)?.add(event);
    });
  }

  /** A line for each kind. An event with an `incident` field tells of trouble, such as a radio's overflow. */
  incidents(): string[] {
    return [...this.troubles].map(([kind, { count, event }]) => {
      const { incident: _, probe: __, ...fields } = event;
      const texts = Object.entries(fields).filter(([, value]) => typeof value === "string");
      const detail = texts.map((field) => field.join(" ")).join(", ");
      return `${count} × ${kind.replaceAll("_", " ")}, the last at ${event.time.toFixed(3)} s${detail && ` (${detail})`}`;
    });
  }

  private count(kind: string, event: RunEvent): void {
    const count = (this.troubles.get(kind)?.count ?? 0) + 1;
    if (count > 1 || this.troubles.size < MOST_PROBES) this.troubles.set(kind, { count, event });
  }
}
