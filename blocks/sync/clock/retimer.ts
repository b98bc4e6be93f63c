import { GAP, type StreamInput, type StreamOutput, type Tag, TIME } from "../../../core/block/index.ts";

/** Output samples by which the stated time may stray before a TIME tag mends it. */
const TOLERANCE = 0.125;

/**
 * For a block that takes a symbol every `period` samples, once it has seen `reach` more, behind a filter that delays by
 * `lag`: the zeros after which the last input sample has its nearest symbol.
 */
export const drainOf = (period: number, reach: number, lag = 0): number => reach + Math.ceil(lag + period / 2);

/** Carries tags and time through a block that takes its samples at places of its own choosing. */
export class Retimer {
  private readonly waiting: Tag[] = [];
  /** The tags of earlier input samples have been collected. */
  private collected = 0;
  /** Where the stated time puts the next output, in input samples; NaN when it needs a tag. */
  private expected = Number.NaN;

  /** `spacing` is the nominal number of input samples for each output. */
  constructor(
    private readonly input: StreamInput,
    private readonly outputs: readonly Pick<StreamOutput, "tag">[],
    private readonly spacing: number,
    private readonly passes: (key: string) => boolean = () => true,
  ) {}

  /** Call it at the start of `work`. */
  collect(): void {
    const { input } = this;
    for (const tag of input.tags(input.count))
      if (tag.index >= this.collected && this.passes(tag.key)) this.waiting.push(tag);
    this.collected = Math.max(this.collected, input.index + input.count);
  }

  /**
   * From output `offset` on, `each` outputs came from each of `count` symbols, which were taken once `reach` more samples
   * had come. The first of them lies `lead` samples after the symbol's place.
   */
  placeSymbols(offset: number, places: Float64Array, count: number, each: number, lead: number, reach: number): void {
    for (let k = 0; k < count; k++) {
      const newest = Math.floor(places[k]) + reach;
      for (let i = 0; i < each; i++) this.place(offset + k * each + i, places[k] + lead + i * this.spacing, newest);
    }
  }

  /**
   * Output `offset` of this call was taken at `position` of the input, and gets the tags that lie nearest. `newest`
   * is a sample of this call, at least half a spacing later.
   */
  private place(offset: number, position: number, newest: number): void {
    const { input, outputs, waiting, spacing } = this;
    while (waiting.length > 0 && waiting[0].index < position + spacing / 2) {
      const { key, value } = waiting.shift() as Tag;
      if (key === TIME) this.expected = Number.NaN;
      else
        for (const out of outputs) out.tag(offset, key, key === GAP ? Math.ceil((value as number) / spacing) : value);
    }
    if (!(Math.abs(position - this.expected) <= TOLERANCE * spacing)) {
      const time = input.timeAt(newest - input.index) - (1e9 * (newest - position)) / input.rate;
      for (const out of outputs) out.tag(offset, TIME, Math.max(Math.round(time), 0));
      this.expected = position;
    }
    this.expected += spacing;
  }
}
