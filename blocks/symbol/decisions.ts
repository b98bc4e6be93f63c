import { kernels } from "../../native/index.ts";
import type { Constellation } from "./constellation.ts";

/** Gives, for each bit of each symbol, (d₀² − d₁²)·scale: the distances are to the nearest points with a 0 and a 1 there. */
export function softDecider(
  constellation: Constellation,
  width: number,
): (y: Float32Array, x: Float32Array, scale: number) => void {
  const native = kernels();
  const { bits } = constellation;
  // I and Q of square QAM are two symbols of a much smaller constellation.
  const axis = width === 2 ? constellation.axis : undefined;
  const points = axis ? Float32Array.from(axis) : constellation.table(width);
  return (y, x, scale) => native.softBits(y, x, points, axis ? 1 : width, axis ? bits / 2 : bits, scale);
}
