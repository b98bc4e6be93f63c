import { ValueError } from "./errors.ts";
import { suggest } from "./suggest.ts";

/** Powers of time, angle, length and decibel. */
export type Dimension = readonly [time: number, angle: number, length: number, level: number];

/** A number in SI units and radians. Without a dimension it is a bare number, which fits any. */
export class Quantity {
  constructor(
    readonly value: number,
    readonly dimension?: Dimension,
  ) {}

  toString(): string {
    const unit = this.dimension ? nameOf(this.dimension) : "";
    return unit ? `${this.value} ${unit}` : String(this.value);
  }
}

export const PLAIN: Dimension = [0, 0, 0, 0];

const DIMENSIONS = {
  s: { dimension: [1, 0, 0, 0], kind: "a time", example: "10 ms" },
  Hz: { dimension: [-1, 0, 0, 0], kind: "a frequency", example: "200 kHz" },
  rad: { dimension: [0, 1, 0, 0], kind: "an angle", example: "10 deg" },
  m: { dimension: [0, 0, 1, 0], kind: "a length", example: "5 m" },
  "m/s": { dimension: [-1, 0, 1, 0], kind: "a speed", example: "1.5 m/s" },
  dB: { dimension: [0, 0, 0, 1], kind: "a level", example: "-3 dB" },
} as const satisfies Record<string, { dimension: Dimension; kind: string; example: string }>;

/** What a parameter is measured in. An `amplitude` is a linear factor that may also be written in dB. */
export type Unit = keyof typeof DIMENSIONS | "amplitude";

interface Spelling {
  /** A power of ten, applied to the decimal text so that `10 ms` and `0.01` are the same double. */
  readonly exponent: number;
  readonly factor?: number;
  readonly dimension?: Dimension;
}

const SPELLINGS = new Map<string, Spelling>();
function spell(names: string, dimension: Dimension | undefined, prefixes: Record<string, number>, factor?: number) {
  for (const name of names.split(" ")) {
    for (const [prefix, exponent] of Object.entries({ "": 0, ...prefixes })) {
      if (prefix + name) SPELLINGS.set(prefix + name, { exponent, factor, dimension });
    }
  }
}
const LARGE = { k: 3, K: 3, M: 6, G: 9 };
spell("", undefined, LARGE);
spell("s sec", DIMENSIONS.s.dimension, { m: -3, u: -6, µ: -6, μ: -6, n: -9 });
spell("min", DIMENSIONS.s.dimension, {}, 60);
spell("h", DIMENSIONS.s.dimension, {}, 3600);
spell("Hz hz S/s Sps sps Bd baud", DIMENSIONS.Hz.dimension, LARGE);
spell("rad", DIMENSIONS.rad.dimension, { m: -3 });
spell("deg ° º degree degrees", DIMENSIONS.rad.dimension, {}, Math.PI / 180);
spell("m", DIMENSIONS.m.dimension, { k: 3, c: -2, m: -3 });
spell("m/s", DIMENSIONS["m/s"].dimension, { c: -2, m: -3 });
spell("km/h", DIMENSIONS["m/s"].dimension, {}, 1 / 3.6);
spell("dB db", DIMENSIONS.dB.dimension, {});
SPELLINGS.set("%", { exponent: -2, dimension: PLAIN });
SPELLINGS.set("ppm", { exponent: -6, dimension: PLAIN });
SPELLINGS.set("ppb", { exponent: -9, dimension: PLAIN });

export function sameDimension(a: Dimension, b: Dimension): boolean {
  return a.every((power, i) => power === b[i]);
}

function entryOf(dimension: Dimension): [string, { kind: string; example: string }] | undefined {
  return Object.entries(DIMENSIONS).find(([, entry]) => sameDimension(entry.dimension, dimension));
}

function nameOf(dimension: Dimension): string {
  const powers = ["s", "rad", "m", "dB"].flatMap((name, i) => (dimension[i] ? [`${name}^${dimension[i]}`] : []));
  return entryOf(dimension)?.[0] ?? powers.join("·");
}

/** "a time", "a frequency", ... */
export function describeDimension(dimension: Dimension): string {
  if (sameDimension(dimension, PLAIN)) return "a plain number";
  return entryOf(dimension)?.[1].kind ?? `in ${nameOf(dimension)}`;
}

const QUANTITY = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:[eE]([+-]?\d+))?\s*(.*)$/s;

function split(text: string): RegExpExecArray | null {
  return QUANTITY.exec(text.trim().replace(/^[−–]/, "-"));
}

/** Whether `text` is a number, alone or with a known unit. */
export function isQuantity(text: string): boolean {
  const parts = split(text);
  return parts !== null && (parts[3] === "" || SPELLINGS.has(parts[3]));
}

/** Reads `908 MHz`, `908e6`, `200k`, `10°`, `-3 dB`. */
export function parseQuantity(text: string): Quantity {
  const parts = split(text);
  if (!parts) throw new ValueError(`"${text}" is not a number.`);
  const [, digits, exponent = "0", unit] = parts;
  if (/^,\d/.test(unit)) {
    throw new ValueError(`"${text}" has a comma. Write decimals with a point, and thousands without a separator.`);
  }
  if (/^mhz$/i.test(unit) && unit[0] === "m") {
    throw new ValueError(`"${text}" would be millihertz. Did you mean "${digits} MHz"?`);
  }
  const spelling: Spelling | undefined = unit === "" ? { exponent: 0 } : SPELLINGS.get(unit);
  if (!spelling) throw new ValueError(`"${text}" has an unknown unit "${unit}". ${suggest(unit, SPELLINGS.keys())}`);
  const value = Number(`${digits}e${Number(exponent) + spelling.exponent}`) * (spelling.factor ?? 1);
  if (!Number.isFinite(value)) throw new ValueError(`"${text}" is too large a number.`);
  return new Quantity(value, spelling.dimension);
}

/** Refuses a quantity of another dimension than `wanted`. */
export function expectDimension(quantity: Quantity, wanted: Dimension, shown: string = String(quantity)): void {
  if (!quantity.dimension || sameDimension(quantity.dimension, wanted)) return;
  const example = entryOf(wanted)?.[1].example;
  const fix = example ? `Write it like "${example}".` : "Leave the unit out.";
  throw new ValueError(
    `"${shown}" is ${describeDimension(quantity.dimension)}, but ${describeDimension(wanted)} is needed. ${fix}`,
  );
}

/** The number that `value` is in `unit`, or as a plain number when there is no unit. */
export function inUnit(value: Quantity | string | number, unit?: Unit): number {
  if (typeof value === "number") return value;
  const quantity = typeof value === "string" ? parseQuantity(value) : value;
  if (unit === "amplitude" && quantity.dimension && sameDimension(quantity.dimension, DIMENSIONS.dB.dimension)) {
    return 10 ** (quantity.value / 20);
  }
  expectDimension(quantity, unit && unit !== "amplitude" ? DIMENSIONS[unit].dimension : PLAIN, String(value));
  return quantity.value;
}
