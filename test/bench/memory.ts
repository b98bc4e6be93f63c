import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import type { Run } from "../../core/index.ts";

setFlagsFromString("--expose-gc");
const collectGarbage: () => void = runInNewContext("gc");

/** In megabytes: what survives a collection, and what the process holds. */
export type Reading = { readonly kept: number; readonly resident: number };

/** A list that gains a reading as the run passes each of `seconds`. */
export function memoryAt(run: Run, seconds: readonly number[]): Reading[] {
  const readings: Reading[] = [];
  run.progress.subscribe(({ streamTime }) => {
    if (!(streamTime >= seconds[readings.length])) return;
    collectGarbage();
    const { heapUsed, external, rss } = process.memoryUsage();
    readings.push({ kept: (heapUsed + external) / 2 ** 20, resident: rss / 2 ** 20 });
  });
  return readings;
}
