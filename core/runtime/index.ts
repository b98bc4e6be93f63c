export type { RunEvent } from "./events.ts";
export { RunError } from "./failure.ts";
export { DEFAULT_CHUNK, MAX_CHUNK, Run, type RunOptions, type RunStatus, runGraph } from "./run.ts";
export type { BlockStats, Figures, Progress, Summary } from "./summary.ts";
export type { Chunk } from "./writer.ts";
