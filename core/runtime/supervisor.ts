/** Sees to what no single block or thread can: blocks nobody needs, the order of events, deadlocks and stalls. */
import { setTimeout as sleep } from "node:timers/promises";
import type { Time } from "../block/index.ts";
import type { Survey } from "./engine.ts";
import type { EventLog } from "./events.ts";
import { RunError } from "./failure.ts";
import type { Tracked } from "./node.ts";
import { Pacer } from "./pacer.ts";
import type { Part } from "./part.ts";
import type { Pruner } from "./pruning.ts";
import { deadlocked, describeStall } from "./stall.ts";

/** Blocks that have not moved for this long are looked at, even if the rest of the graph is busy. */
const STALE_MS = 100;
/** After `stop`, blocks that still wait for the outside world after this long are closed as they are. */
const DRAIN_MS = 2000;
/** A graph on a radio comes to rest after every packet, and a survey costs more than the packet does. */
const CALM_MS = 4;

/** Nothing can move on any thread, and no mail is on its way. */
function atRest(surveys: readonly Survey[]): boolean {
  return surveys.every(
    ({ idle, tally }, from) => idle && tally.every(([sent], to) => sent === surveys[to].tally[from][1]),
  );
}

export class Supervisor {
  private readonly alarm = new Pacer();
  private live: readonly Tracked[];
  private throttled: Time = Number.POSITIVE_INFINITY;
  private giveUp = Number.POSITIVE_INFINITY;
  /** Counts what it has told the threads; a survey from before an order is out of date. */
  private orders = 0;

  constructor(
    private readonly parts: readonly Part[],
    blocks: readonly Tracked[],
    private readonly pruner: Pruner,
    private readonly log: EventLog,
  ) {
    this.live = blocks;
  }

  /** Ends the sources, and lets what is under way drain. */
  stop(): void {
    this.giveUp = Math.min(this.giveUp, performance.now() + DRAIN_MS);
    this.tell((part) => part.stop());
  }

  /** Ends the watch at once. */
  abandon(): void {
    this.live = [];
    this.alarm.wake();
  }

  /** Some thread has done a slice of work. */
  review(idle: boolean): void {
    if (this.live.length === 0) return;
    if (this.live.some(({ ending }) => ending !== undefined)) {
      const useless = this.pruner.useless().map(({ order }) => order);
      if (useless.length > 0) this.tell((part) => part.cut(useless));
      this.live = this.live.filter(({ ending }) => ending === undefined);
    }
    this.release();
    // One of several threads is idle all the time, so they are surveyed by the clock instead.
    if (this.live.length === 0 || (idle && this.parts.length === 1)) this.alarm.wake();
  }

  /** Settles once every block has ended. Throws if the graph stalls. */
  async watch(): Promise<void> {
    let staleAt = performance.now() + STALE_MS;
    for (let pause = 1; this.live.length > 0; ) {
      await this.alarm.sleep(this.parts.length > 1 ? pause : STALE_MS);
      const stale = performance.now() >= staleAt;
      if (stale) staleAt = performance.now() + STALE_MS;
      const acted = (stale && (await this.inspect(true))) || (await this.inspect(false));
      pause = acted ? 1 : Math.min(2 * pause, STALE_MS);
    }
  }

  /** True if it did something about what it found. */
  private async inspect(stale: boolean): Promise<boolean> {
    const before = this.orders;
    const surveys = await Promise.all(this.parts.map((part) => part.survey(stale)));
    this.review(false);
    if (this.orders !== before || this.live.length === 0) return true;
    if (!stale && !atRest(surveys)) return false;
    const standings = surveys.flatMap((survey) => survey.standings);
    const ids = deadlocked(standings);
    if (ids.length > 0 && (await Promise.all(this.parts.map((part) => part.enlarge(ids)))).includes(true)) return true;
    if (stale) return false;
    if (surveys.some(({ waiting }) => waiting)) {
      if (performance.now() > this.giveUp) this.abandon();
      else await sleep(CALM_MS);
      return false;
    }
    if (this.throttled === Number.POSITIVE_INFINITY) throw new RunError(describeStall(standings));
    this.log.grow();
    this.release();
    return true;
  }

  private release(): void {
    const limit = this.log.release();
    if (limit === this.throttled) return;
    this.throttled = limit;
    this.tell((part) => part.throttle(limit));
  }

  private tell(order: (part: Part) => unknown): void {
    this.orders++;
    for (const part of this.parts) order(part);
  }
}
