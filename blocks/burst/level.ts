/** Ratios are reported within ±this many dB, so that a signal without noise still gives a number. */
const RANGE_DB = 200;

export function decibels(power: number, reference: number): number {
  if (!(power > 0)) return -RANGE_DB;
  return Math.min(Math.max(10 * Math.log10(power / Math.max(reference, 0)), -RANGE_DB), RANGE_DB);
}
