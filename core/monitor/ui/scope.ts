/** The instruments for one stream: time plot, eye or histogram, spectrum, waterfall, constellation, and its sound. */
import { isSound } from "../../bridge.ts";
import { el, setText } from "../dom.ts";
import { withUnit } from "../format.ts";
import { PlotView } from "../plot/view.ts";
import { Scope, type ScopeOptions, VIEW_TITLES } from "../signal/scope.ts";
import { BINS, DEFAULT_BINS, defaultSamples, MOST_SAMPLES, type SweepSpec, type View } from "../signal/sweep.ts";
import type { Feed } from "./feed.ts";
import { listenTo } from "./sound.ts";
import { button, chooser } from "./widgets.ts";

export const PLOT_HEIGHT = 216;
export const LIVE_SCOPE: ScopeOptions = { labels: [], average: 4, memory: 128 };
/** After this long without a sweep, the page says that it waits. */
const STALE_MS = 1500;
/** Samples a symbol, until the user says. */
const EYE_PERIOD = 4;

const powersOfTwo = (least: number, most: number): number[] =>
  Array.from({ length: Math.log2(most / least) + 1 }, (_, i) => least * 2 ** i);

export function scopeFor(
  output: string,
  rate: number,
  type: string,
  feed: Feed,
): { tools: HTMLElement[]; body: HTMLElement } {
  const scope = new Scope({ ...LIVE_SCOPE, symbolRate: rate / EYE_PERIOD });
  const views: View[] = ["time", "spectrum", "waterfall", "constellation"];
  const plots = views.map(() => new PlotView(PLOT_HEIGHT));
  const note = el("span.hint", { role: "status" });
  const body = el("div.instruments", {}, ...plots.map(({ element }) => element));
  let spec: SweepSpec = { streams: [output], bins: DEFAULT_BINS };
  let held = false;
  let heard = performance.now();

  const draw = (): void => {
    for (const [i, view] of views.entries()) plots[i].show(scope.plot(view, VIEW_TITLES[view]));
  };
  const respec = (change: Partial<SweepSpec>): void => {
    spec = { ...spec, ...change };
    level.hidden = spec.trigger !== "burst";
  };
  const adjust = (change: Partial<ScopeOptions>): void => {
    scope.options = { ...scope.options, ...change };
  };
  const threshold = el("input", { type: "number", min: "0", step: "any", placeholder: "auto" });
  threshold.onchange = () => respec({ level: threshold.valueAsNumber > 0 ? threshold.valueAsNumber : undefined });
  const level = el("label", { hidden: true }, "Level", threshold);
  const period = el("input", { type: "number", min: "1", step: "any", value: String(EYE_PERIOD) });
  period.onchange = () => {
    adjust({ symbolRate: rate / Math.max(period.valueAsNumber || EYE_PERIOD, 1) });
    draw();
  };
  const symbols = el("label", { hidden: true }, "Samples a symbol", period);
  const hold = button("Hold", () => {
    held = !held;
    setText(hold, held ? "Run" : "Hold");
  });
  const spans = powersOfTwo(64, MOST_SAMPLES).map((count) => [withUnit(count / rate, "s", 3), count] as const);
  const numbers = (values: number[]): [string, number][] => values.map((value) => [String(value), value]);
  const tools = [
    note,
    chooser<View>(
      "Show",
      [
        ["samples", "time"],
        ["amplitude", "amplitude"],
        ["eye", "eye"],
        ["histogram", "histogram"],
      ],
      "time",
      (view) => {
        views[0] = view;
        symbols.hidden = view !== "eye";
        draw();
      },
    ),
    symbols,
    chooser("Span", spans, defaultSamples(rate), (count) => respec({ span: count / rate })),
    chooser<SweepSpec["trigger"]>(
      "Trigger",
      [
        ["none", "none"],
        ["burst", "burst"],
      ],
      "none",
      (trigger) => respec({ trigger }),
    ),
    level,
    chooser("Bins", numbers(BINS), DEFAULT_BINS, (bins) => respec({ bins })),
    chooser("Average", numbers([1, 4, 16, 64]), LIVE_SCOPE.average, (average) => adjust({ average })),
    hold,
    ...(isSound({ type, rate }) ? [listenTo([output])] : []),
  ];
  const wanted = (): SweepSpec | undefined => {
    const waits = spec.trigger === "burst" ? "Waiting for a burst" : "Waiting for samples";
    if (held || !feed.flowing) heard = performance.now();
    setText(note, performance.now() - heard > STALE_MS ? waits : "");
    return held ? undefined : spec;
  };
  feed.wantSweeps(body, wanted, (sweep) => {
    heard = performance.now();
    scope.add(sweep, spec.bins);
    draw();
  });
  draw();
  return { tools, body };
}
