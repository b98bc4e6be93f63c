import { ValueError } from "../../../core/block/index.ts";

/** A prime factor p of a transform's size costs p multiplications a sample. */
export const MAX_FACTOR = 1024;

export function checkTransformSize(size: number, param?: string): void {
  let rest = size;
  for (let factor = 2; factor <= MAX_FACTOR && rest > 1; factor++) while (rest % factor === 0) rest /= factor;
  if (rest > 1)
    throw new ValueError(
      `a transform of ${size} has a prime factor above ${MAX_FACTOR}. Choose another length.`,
      param,
    );
}
