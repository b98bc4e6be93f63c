/** Numbers and values as people read them. */

const PREFIXES = ["p", "n", "µ", "m", "", "k", "M", "G", "T"];
const PREFIXED = ["s", "Hz", "S/s"];

/** Whole numbers in full, others to `digits` digits. */
export function rounded(value: number, digits = 4): string {
  if (Number.isSafeInteger(value) || !Number.isFinite(value)) return String(value);
  const short = Number(value.toPrecision(digits));
  return short !== 0 && (Math.abs(short) < 1e-4 || Math.abs(short) >= 1e9) ? short.toExponential() : String(short);
}

/** The SI prefix that suits values of this size, and what it stands for. Times have none above a second. */
export function prefixed(size: number, unit = ""): { unit: string; factor: number } {
  if (!PREFIXED.includes(unit) || !(size > 0) || !Number.isFinite(size)) return { unit, factor: 1 };
  const step = Math.max(-4, Math.min(unit === "s" ? 0 : 4, Math.floor(Math.log10(size) / 3 + 1e-9)));
  const usable = unit === "s" ? step : Math.max(0, step);
  return { unit: PREFIXES[usable + 4] + unit, factor: 1000 ** usable };
}

/** `908 MHz`, `10 ms`, `0.25`. */
export function withUnit(value: number, unit?: string, digits = 4): string {
  const scale = prefixed(Math.abs(value), unit);
  return `${rounded(value / scale.factor, digits)} ${scale.unit}`.trim();
}

/** Any value in one line. */
export function cellText(value: unknown): string {
  if (value === undefined || value === null) return "–";
  if (typeof value === "number") return rounded(value, 6);
  if (Array.isArray(value)) return `[${value.map(cellText).join(", ")}]`;
  if (typeof value !== "object") return String(value);
  const fields = Object.entries(value).map(([name, item]) => `${name}: ${cellText(item)}`);
  return `{${fields.join(", ")}}`;
}
