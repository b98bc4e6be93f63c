/** Turns sweeps into plots: time, amplitude, spectrum, waterfall, constellation, eye and histogram. */
import type { Panel } from "../../graph/index.ts";
import { rounded, withUnit } from "../format.ts";
import type { Plot, PlotAxis, PlotSeries } from "../plot/spec.ts";
import { decibels, peakOf } from "./spectrum.ts";
import { eye, histogram, numbers } from "./statistics.ts";
import { DEFAULT_BINS, type Spectrum, type Sweep, type SweepSpec, type Trace, type View } from "./sweep.ts";
import { waterfall } from "./waterfall.ts";

const MOST_COLUMNS = 2048;
const DECADES = 5;
const EYE_SYMBOLS = 256;
const MOST_DOTS = 4096;
/** The spectrum shows no more than this many decibels below its peak. */
const DEPTH_DB = 140;

export const VIEW_TITLES: Readonly<Record<View, string>> = {
  time: "Time",
  amplitude: "Amplitude",
  spectrum: "Spectrum",
  waterfall: "Waterfall",
  constellation: "Constellation",
  eye: "Eye diagram",
  histogram: "Histogram",
  number: "Number",
  sound: "Sound",
};

/** The sweeps that a panel on streams asks for, and how it shows them. */
export function scopeOfPanel(panel: Panel): { spec: SweepSpec; view: View; look: Look } {
  const { stream = [], view = "time", trigger, level, log, labels = [], unit, symbol_rate: symbolRate } = panel;
  const span = panel.span ?? (symbolRate && EYE_SYMBOLS / symbolRate);
  const streams = [stream].flat();
  const names = streams.map((name, i) => [labels].flat()[i] ?? (streams.length > 1 ? name : ""));
  const bins = view === "spectrum" || view === "waterfall" ? DEFAULT_BINS : undefined;
  return { spec: { streams, span, trigger, level, bins }, view, look: { labels: names, log, unit, symbolRate } };
}

export interface Look {
  /** One for each stream. */
  readonly labels: readonly string[];
  /** The amplitude is on a logarithmic axis. */
  readonly log?: boolean;
  /** Of numbers. */
  readonly unit?: string;
  /** For the eye. */
  readonly symbolRate?: number;
}

export interface ScopeOptions extends Look {
  /** How many sweeps the spectrum is the mean of. */
  readonly average: number;
  /** How many sweeps the waterfall and the peak hold remember. */
  readonly memory: number;
}

/** A long trace keeps the least and the greatest value of each column, so no spike is lost. */
function line({ samples, type, rate, offset }: Trace, label: string, at: (n: number) => number): PlotSeries {
  const count = samples.length / (type === "complex" ? 2 : 1);
  const stride = Math.ceil(count / MOST_COLUMNS);
  const picks: number[] = [];
  for (let first = 0; first < count; first += stride) {
    let [low, high] = [first, first];
    for (let n = first + 1; n < Math.min(count, first + stride); n++) {
      if (at(n) < at(low)) low = n;
      if (at(n) > at(high)) high = n;
    }
    picks.push(...new Set([Math.min(low, high), Math.max(low, high)]));
  }
  const style = type === "bit" || type === "byte" ? "steps" : "line";
  return { label, style, x: picks.map((n) => offset + n / rate), y: picks.map(at) };
}

function lines(trace: Trace, label: string, view: View): PlotSeries[] {
  const { samples: s, type } = trace;
  if (type !== "complex") return [line(trace, label, view === "amplitude" ? (n) => Math.abs(s[n]) : (n) => s[n])];
  if (view === "amplitude") return [line(trace, label, (n) => Math.sqrt(s[2 * n] ** 2 + s[2 * n + 1] ** 2))];
  return ["I", "Q"].map((part, i) => line(trace, `${label} ${part}`.trim(), (n) => s[2 * n + i]));
}

/** A logarithmic axis covers whole decades under the peak, so it holds still from sweep to sweep. */
function amplitudeAxis(series: readonly PlotSeries[], log = false): PlotAxis {
  if (!log) return { label: "Amplitude", min: 0 };
  const peak = series
    .flatMap(({ y }) => y as number[])
    .reduce((most, y) => (Number.isFinite(y) ? Math.max(most, y) : most), 0);
  const top = Math.ceil(Math.log10(peak || 1) + 0.05);
  return { label: "Amplitude", log, min: 10 ** (top - DECADES), max: 10 ** top };
}

/** Of a real stream, each sample against the one before. */
function dots({ samples, type }: Trace, label: string): PlotSeries {
  const width = type === "complex" ? 2 : 1;
  const count = Math.max(0, Math.floor((samples.length - 2) / width) + 1);
  const length = Math.min(count, MOST_DOTS);
  const part = (i: number): number[] =>
    Array.from({ length }, (_, n) => samples[Math.floor((n * count) / length) * width + i]);
  return { label, style: "scatter", x: part(0), y: part(1) };
}

export class Scope {
  private sweep: Sweep | undefined;
  private rows: { time: number; spectra: (Spectrum | undefined)[] }[] = [];
  /** The bins and the span of the rows. */
  private setting = "";

  constructor(public options: ScopeOptions) {}

  /** `bins` is what the sweep was asked for with. */
  add(sweep: Sweep, bins = DEFAULT_BINS): void {
    this.sweep = sweep;
    const spectra = sweep.traces.map(({ spectrum }) => spectrum);
    // A sample that is not finite spoils its own sweep only.
    if (!spectra[0] || spectra.some((one) => one?.power.some((value) => !Number.isFinite(value)))) return;
    const alike = this.rows[0]?.spectra.every((old, i) => old?.step === spectra[i]?.step);
    const setting = `${bins} ${(sweep.to - sweep.from).toPrecision(9)}`;
    // A burst that comes just after the scope is armed gives a short sweep, which must not wipe the history.
    if (setting === this.setting && spectra[0].step > (this.rows[0].spectra[0] as Spectrum).step) return;
    this.setting = setting;
    this.rows = [...(alike ? this.rows : []), { time: sweep.origin, spectra }].slice(-this.options.memory);
  }

  plot(view: View, title: string): Plot {
    const { labels, log } = this.options;
    const { traces = [], from = 0, to, origin } = this.sweep ?? {};
    if (view === "spectrum") return this.spectrum(title);
    if (view === "eye") return eye(title, traces, labels, this.options.symbolRate ?? 1);
    if (view === "histogram") return histogram(title, traces, labels);
    if (view === "waterfall") {
      return waterfall(
        title,
        this.rows.map(({ time, spectra }) => ({ time, ...(spectra[0] as Spectrum) })),
      );
    }
    if (view === "constellation") {
      const [x, y] = traces[0] && traces[0].type !== "complex" ? ["Sample n − 1", "Sample n"] : ["I", "Q"];
      const series = traces.map((trace, i) => dots(trace, labels[i] ?? ""));
      return { title, square: true, x: { label: x }, y: { label: y }, series };
    }
    const series = traces.flatMap((trace, i) => lines(trace, labels[i] ?? "", view));
    return {
      title,
      x: { label: origin === undefined ? "Time" : `Time after ${origin.toFixed(3)} s`, unit: "s", min: from, max: to },
      y: view === "amplitude" ? amplitudeAxis(series, log) : { label: "Value" },
      series,
      markers: traces[0]?.tags,
    };
  }

  numbers(): [label: string, text: string][] {
    return numbers(this.sweep?.traces ?? [], this.options.labels, this.options.unit);
  }

  private spectrum(title: string): Plot {
    const { labels, average } = this.options;
    const recent = this.rows.slice(-average);
    // Each sweep counts for the time until the next one.
    const spans = recent.map(({ time }, i) =>
      i > 0 ? time - recent[i - 1].time : (recent[1]?.time ?? time + 1) - time,
    );
    const total = spans.reduce((sum, span) => sum + span, 0);
    const means = (recent[0]?.spectra ?? []).flatMap((first, stream) => {
      const mean = (_: number, k: number): number =>
        recent.reduce((sum, { spectra }, i) => sum + (spectra[stream]?.power[k] ?? 0) * spans[i], 0) / total;
      return first ? [{ ...first, power: first.power.map(mean), label: labels[stream] || "mean" }] : [];
    });
    const curve = ({ first, step, power }: Spectrum, label: string): PlotSeries => ({
      label,
      x: Array.from(power, (_, k) => first + k * step),
      y: Array.from(power, decibels),
    });
    const series = means.map((mean, color) => ({ ...curve(mean, mean.label), color }));
    if (means.length === 1) {
      const held = (_: number, k: number): number =>
        this.rows.reduce((most, { spectra }) => Math.max(most, spectra[0]?.power[k] ?? 0), 0);
      series.unshift({ ...curve({ ...means[0], power: means[0].power.map(held) }, "peak hold"), color: 8 });
    }
    const levels = series.flatMap(({ y }) => y as number[]);
    const max = 10 * Math.ceil(levels.reduce((a, b) => Math.max(a, b), -190) / 10 + 0.3);
    const min = Math.max(max - DEPTH_DB, 20 * Math.floor(levels.reduce((a, b) => Math.min(a, b), max - 20) / 20));
    const peak = means[0] && peakOf(means[0]);
    return {
      title,
      series,
      x: { label: "Frequency", unit: "Hz" },
      y: { label: "Level", unit: "dB", min, max },
      caption: peak && `Peak ${rounded(Number(peak.level.toFixed(1)))} dB at ${hertz(peak.frequency, means[0].step)}`,
    };
  }
}

/** To about a hundredth of a bin. */
function hertz(frequency: number, step: number): string {
  const grain = 10 ** Math.round(Math.log10(step / 100));
  return withUnit(Math.round(frequency / grain) * grain, "Hz", 9);
}
