export type { RunEvent } from "./events.ts";
export { RunError } from "./failure.ts";
export { DEFAULT_CHUNK, MAX_CHUNK, MAX_THREADS, Run, type RunOptions, runGraph } from "./run.ts";
export type { BlockStats, Figures, Progress, RunStatus, Summary } from "./summary.ts";
export type { Chunk } from "./writer.ts";
