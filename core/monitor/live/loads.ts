/** Each block's share of a processor core. Timing every call is costly, so it is done a tenth of the time. */
import { setTimeout as sleep } from "node:timers/promises";
import type { Run } from "../../runtime/index.ts";

const EVERY_MS = 1000;
const WINDOW_MS = 100;
/** Other threads report their blocks' times late. */
const SETTLE_MS = 250;
/** The weight of the newest window in the mean. */
const SMOOTHING = 0.4;

export class Loads {
  /** In the order of the graph's blocks. */
  shares = new Float32Array();
  /** Counts the measurements. */
  serial = 0;
  private due = 0;

  /** `always` says that the run times its blocks anyway. */
  constructor(
    private readonly run: Run,
    private readonly always = false,
  ) {}

  /** Starts a measurement if one is due. */
  refresh(): void {
    if (performance.now() < this.due) return;
    this.due = Number.POSITIVE_INFINITY;
    void this.measure();
  }

  private async measure(): Promise<void> {
    const { run } = this;
    const began = performance.now();
    const before = run.stats();
    run.profile(true);
    await sleep(WINDOW_MS, undefined, { ref: false });
    run.profile(false);
    const timed = performance.now();
    await sleep(SETTLE_MS, undefined, { ref: false });
    const seconds = ((this.always ? performance.now() : timed) - began) / 1000;
    this.shares = Float32Array.from(run.stats(), ({ busy }, i) => {
      const share = (busy - (before[i]?.busy ?? 0)) / seconds;
      return share + (1 - SMOOTHING) * ((this.shares[i] ?? share) - share);
    });
    this.serial++;
    this.due = began + EVERY_MS;
  }
}
