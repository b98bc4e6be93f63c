import { formatNumber } from "../../core/index.ts";
import { DEGREE } from "./settings.ts";

const PREFIXES = { s: { s: 1, ms: 1e-3, µs: 1e-6 }, Hz: { GHz: 1e9, MHz: 1e6, kHz: 1e3, Hz: 1 } };

/** A value as a user would write it. */
export function show(value: number, unit?: string): string {
  if (unit === "rad") return `${formatNumber(value / DEGREE)}°`;
  if (unit !== "s" && unit !== "Hz") return formatNumber(value);
  const [name, size] = Object.entries(PREFIXES[unit]).find(([, size]) => Math.abs(value) >= size) ?? [unit, 1];
  return `${formatNumber(value / size)} ${name}`;
}
