import type { BlockContext, StreamInput } from "../../core/block/index.ts";

/** The `flush` of a block that takes its stream in blocks of `size`. */
export function warnOfRest(input: Pick<StreamInput, "end">, size: number, warn: BlockContext["warn"]): () => void {
  return () => {
    const rest = input.end % size;
    if (rest > 0) warn(`the last ${rest} items do not fill a block of ${size}, and are dropped.`);
  };
}
