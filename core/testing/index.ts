/** `iqflow/testing`: runs one block alone. */
export { type BlockResult, type BlockTrial, runBlock, type TimedMessage } from "./run-block.ts";
