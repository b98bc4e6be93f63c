/** Each block's share of a processor core. Timing every call is costly, so it is done a tenth of the time. */
import type { Run } from "../../runtime/index.ts";

const EVERY_MS = 1000;
const WINDOW_MS = 100;
/** The weight of the newest window in the mean. */
const SMOOTHING = 0.4;

export class Loads {
  /** In the order of the graph's blocks. */
  shares = new Float32Array();
  /** Counts the measurements. */
  serial = 0;
  private due = 0;

  constructor(private readonly run: Run) {}

  /** Starts a measurement if one is due. */
  refresh(): void {
    const { run } = this;
    const began = performance.now();
    if (began < this.due) return;
    this.due = began + EVERY_MS;
    const before = run.stats();
    run.profile(true);
    setTimeout(() => {
      run.profile(false);
      const seconds = (performance.now() - began) / 1000;
      this.shares = Float32Array.from(run.stats(), ({ busy }, i) => {
        const share = (busy - (before[i]?.busy ?? 0)) / seconds;
        return share + (1 - SMOOTHING) * ((this.shares[i] ?? share) - share);
      });
      this.serial++;
    }, WINDOW_MS).unref();
  }
}
