/** The views that gather a sweep's samples: eye diagram, histogram and numbers. */
import { withUnit } from "../format.ts";
import type { Plot, PlotSeries } from "../plot/spec.ts";
import type { Trace } from "./sweep.ts";

const MOST_TRACES = 160;
/** Points in a symbol of the eye, and samples on each side of its interpolator. */
const [POINTS, LOBES] = [16, 4];
const BINS = 64;

interface Part {
  readonly label: string;
  readonly values: Float32Array;
}

/** A real trace, or I and Q. */
function partsOf({ samples, type }: Trace, label: string): Part[] {
  if (type !== "complex") return [{ label, values: samples }];
  return ["I", "Q"].map((part, i) => ({
    label: `${label} ${part}`.trim(),
    values: samples.filter((_, n) => n % 2 === i),
  }));
}

const sinc = (x: number): number => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));

function valueAt(values: Float32Array, at: number): number {
  let sum = 0;
  for (let n = Math.floor(at) + 1 - LOBES; n <= at + LOBES; n++)
    sum += values[n] * sinc(at - n) * sinc((at - n) / LOBES);
  return sum;
}

/** The sample at which some symbol has its centre: where the power is greatest, which holds the eye still. */
function centreOf(parts: readonly Part[], period: number): number {
  let [re, im] = [0, 0];
  for (const { values } of parts) {
    const mean = values.reduce((sum, value) => sum + (value || 0), 0) / values.length;
    for (let n = 0; n < Math.floor(values.length / period) * period; n++) {
      const power = (values[n] - mean) ** 2 || 0;
      re += power * Math.cos((2 * Math.PI * n) / period);
      im += power * Math.sin((2 * Math.PI * n) / period);
    }
  }
  return (period * Math.atan2(im, re)) / (2 * Math.PI) || 0;
}

export function eye(title: string, traces: readonly Trace[], labels: readonly string[], symbolRate: number): Plot {
  const series = traces.flatMap((trace, i) => {
    const parts = partsOf(trace, labels[i] ?? "");
    const period = trace.rate / symbolRate;
    const first = centreOf(parts, period) + period * Math.ceil(1.5 + LOBES / period);
    const fit = Math.floor((parts[0].values.length - LOBES - 1 - first) / period / 2);
    // Each trace is two symbols wide, and ends in a gap.
    const length = 2 * POINTS + 2;
    const x = Array.from(
      { length: length * Math.min(Math.max(fit, 0), MOST_TRACES) },
      (_, k) => (k % length) / POINTS - 1,
    );
    return parts.map(({ label, values }): PlotSeries => {
      const y = x.map((t, k) =>
        t > 1 ? Number.NaN : valueAt(values, first + period * (2 * Math.floor(k / length) + t)),
      );
      return { label, style: "traces", x, y };
    });
  });
  const short = series.length > 0 && series.every(({ x }) => x.length === 0);
  const caption = short ? "The span is too short for an eye at this symbol rate." : undefined;
  return { title, series, caption, x: { label: "Time in symbols", min: -1, max: 1 }, y: { label: "Value" } };
}

/** Whole numbers get a bin each, if they are few. */
export function histogram(title: string, traces: readonly Trace[], labels: readonly string[]): Plot {
  const parts = traces
    .flatMap((trace, i) => partsOf(trace, labels[i] ?? ""))
    .map((part) => ({ ...part, values: part.values.filter(Number.isFinite) }));
  const most = (sign: number): number =>
    Math.max(...parts.map(({ values }) => values.reduce((a, b) => Math.max(a, sign * b), -Infinity)));
  const [low, high] = [-most(-1), most(1)];
  const whole = high - low < 4 * BINS && parts.every(({ values }) => values.every(Number.isInteger));
  // A width that is a power of two keeps the bins still from sweep to sweep.
  const width = whole ? 1 : 2 ** Math.ceil(Math.log2((high - low || Math.abs(high)) / BINS));
  const first = Math.round(low / width);
  const series = parts.map(({ label, values }): PlotSeries => {
    const shares = new Array<number>(values.length > 0 ? Math.round(high / width) - first + 1 : 0).fill(0);
    for (const value of values) shares[Math.round(value / width) - first] += 100 / values.length;
    return { label, style: "bars", x: shares.map((_, k) => (first + k) * width), y: shares };
  });
  return { title, series, x: { label: "Value" }, y: { label: "Share of samples", unit: "%", min: 0 } };
}

/** The mean of each real trace, and the RMS amplitude of each complex one. */
export function numbers(
  traces: readonly Trace[],
  labels: readonly string[],
  unit?: string,
): [label: string, text: string][] {
  return traces.map(({ samples, type }, i) => {
    const complex = type === "complex";
    const mean = samples.reduce((sum, value) => sum + (complex ? 2 * value * value : value), 0) / samples.length;
    return [labels[i] || (complex ? "RMS" : "mean"), withUnit(complex ? Math.sqrt(mean) : mean, unit)];
  });
}
