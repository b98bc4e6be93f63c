import type { Time } from "../block/index.ts";

/** Ties stream time to the wall clock, and lets the scheduler sleep until something wakes it. */
export class Pacer {
  private speed = Number.POSITIVE_INFINITY;
  private from: Time = 0;
  private since = 0;
  private alarm: (() => void) | undefined;

  /** From stream time `from` on, run at `speed` times real time. */
  set(speed: number, from: Time): void {
    if (!(speed >= 0)) throw new RangeError(`The speed must be 0 or more, not ${speed}.`);
    this.speed = speed;
    this.from = from;
    this.since = performance.now();
    this.wake();
  }

  /** Counts the wall clock from now, since opening devices and files takes no stream time. */
  restart(): void {
    this.since = performance.now();
  }

  /** How far the sources may have got by now. */
  limit(): Time {
    if (this.speed === Number.POSITIVE_INFINITY) return this.speed;
    return this.from + Math.floor((performance.now() - this.since) * 1e6 * this.speed);
  }

  /** Yields to the event loop, for `ms` at most. */
  sleep(ms: number): Promise<void> {
    return new Promise((resolve) => {
      if (ms === 0) return void setImmediate(resolve);
      const timer = setTimeout(() => this.wake(), ms);
      this.alarm = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }

  wake(): void {
    this.alarm?.();
    this.alarm = undefined;
  }
}
