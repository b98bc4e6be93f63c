/** What a plot shows, as plain data. Reports and the live monitor draw the same description. */

/** NaN and null leave a gap. */
export type PlotValues = ArrayLike<number | null>;

export interface PlotAxis {
  readonly label: string;
  /** Shown after the label. Values in `s` and `Hz` get SI prefixes. */
  readonly unit?: string;
  readonly log?: boolean;
  /** Each end fits the data unless it is given. */
  readonly min?: number;
  readonly max?: number;
  /** Where to put the ticks. */
  readonly ticks?: readonly number[];
}

export interface PlotSeries {
  /** Its entry in the legend; empty for none. */
  readonly label: string;
  readonly x: PlotValues;
  readonly y: PlotValues;
  /** `line` by default. `scatter` is a cloud of small dots, `vectors` are rays from the origin, and `traces` may go back. */
  readonly style?: "line" | "points" | "line+points" | "steps" | "scatter" | "bars" | "vectors" | "traces";
  readonly dashed?: boolean;
  /** A place in the palette, so that two series can share a colour. The series' own place by default. */
  readonly color?: number;
  /** The ends of each value's error: a band round a line or steps, and whiskers on points or bars. */
  readonly low?: PlotValues;
  readonly high?: PlotValues;
}

export interface Plot {
  readonly title: string;
  readonly x: PlotAxis;
  readonly y: PlotAxis;
  readonly series: readonly PlotSeries[];
  /** Values drawn as colours between the axes' given ends, row by row from the top. */
  readonly image?: {
    readonly columns: number;
    readonly values: ArrayLike<number>;
    readonly min: number;
    readonly max: number;
  };
  /** Labelled vertical lines. */
  readonly markers?: readonly { readonly x: number; readonly label: string }[];
  /** Text under the plot. */
  readonly caption?: string;
  /** Both axes at one scale and centred on zero, for the complex plane. */
  readonly square?: boolean;
  /** Takes the page's whole width. Other plots that follow each other stand side by side. */
  readonly wide?: boolean;
}
