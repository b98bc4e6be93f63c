/** How a numeric parameter is shown: in which unit, and over which range a slider moves it. */
import { prefixed } from "../format.ts";
import type { Control } from "../live/protocol.ts";

export interface Dial {
  readonly unit: string;
  /** From the parameter's own unit to the one shown. */
  shown(value: number): number;
  /** In the unit shown. */
  readonly min: number;
  readonly max: number;
  readonly step: number;
}

const DB_REACH = 30;
const STEPS = 200;

/** The graph's range, or else the schema's, or else one that suits the unit and the first value. */
function rangeOf({ schema, range, rate }: Control, value: number): readonly [number, number] {
  if (range) return range;
  const reach = Math.abs(2 * value) || 1;
  let [low, high] = [value > 0 ? 0 : -reach, reach];
  if (schema.unit === "rad") [low, high] = [-Math.PI, Math.PI];
  if (schema.unit === "dB") [low, high] = [value - DB_REACH, value + DB_REACH];
  if (schema.unit === "Hz" && rate && Math.abs(value) <= rate / 2) [low, high] = [-rate / 2, rate / 2];
  const { minimum = schema.exclusiveMinimum, maximum } = schema;
  // A limit far above the value only guards against mistakes, and would make the slider useless.
  const bounded = minimum !== undefined && maximum !== undefined && maximum - minimum <= 100 * (high - low);
  return bounded ? [minimum, maximum] : [Math.max(low, minimum ?? low), Math.min(high, maximum ?? high)];
}

export function dialFor(control: Control, value: number): Dial {
  const { unit, type } = control.schema;
  const [low, high] = rangeOf(control, value);
  const level = (factor: number): number => 20 * Math.log10(factor);
  // A factor that is a round number of decibels was written so.
  if (unit === "amplitude" && value !== 1 && Math.abs(10 * level(value) - Math.round(10 * level(value))) < 1e-6) {
    const [min, max] =
      control.range && low > 0 ? [level(low), level(high)] : [level(value) - DB_REACH, level(value) + DB_REACH];
    return { unit: "dB", shown: level, min, max, step: 0.5 };
  }
  const size = Math.max(Math.abs(low), Math.abs(high));
  const scale =
    unit === "rad" ? { unit: "deg", factor: Math.PI / 180 } : prefixed(size, unit === "amplitude" ? "" : unit);
  const [min, max] = [low, high].map((end) => Number((end / scale.factor).toPrecision(12)));
  const step = Math.max(
    10 ** Math.floor(Math.log10((max - min) / STEPS || 1)),
    type === "integer" ? 1 / scale.factor : 0,
  );
  return { unit: scale.unit, shown: (given) => given / scale.factor, min, max, step };
}
