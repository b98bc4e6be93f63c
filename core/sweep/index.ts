export { toCsv } from "./csv.ts";
export { sweepSchema } from "./format.ts";
export { type Job, type JobResult, runJob } from "./job.ts";
export { loadSweep, type Sweep, type SweepLoadOptions, type SweepRun } from "./load.ts";
export type { Measure, Reduction } from "./measure.ts";
export { type PoolOptions, runJobs } from "./pool.ts";
export type { SweepRow } from "./rows.ts";
export { runSweep, type SweepOptions, type SweepProgress } from "./run.ts";
