import {
  ANNOTATION,
  BURST_END,
  BURST_START,
  CAPTURE,
  FREQUENCY,
  GAP,
  type Items,
  type ItemType,
  RX_FREQ,
  type StreamInput,
  type StreamOutput,
  TIME,
} from "../../../core/block/index.ts";

const OF_THE_STREAM = [TIME, GAP, FREQUENCY, RX_FREQ, CAPTURE, ANNOTATION];

/** Tags that tell of a stretch of time rather than of one sample. The runtime moves those. */
export const isOfStream = (key: string): boolean => OF_THE_STREAM.includes(key);

/** Of every `group` samples, `keep` from `offset` on. */
export interface Kept {
  readonly group: number;
  readonly offset: number;
  readonly keep: number;
}

/**
 * Carries the other tags to an output that keeps some samples. A burst becomes the samples of it that are kept. Any other
 * tag goes with its sample or, with `strays`, to the nearest of its group.
 */
export function keptTags(
  input: StreamInput<Items, ItemType>,
  out: StreamOutput<Items, ItemType>,
  { group, offset, keep }: Kept,
  strays: boolean,
): () => void {
  /** A burst's start, until it is known to have a sample that is kept. */
  let opening: { at: number; value: unknown } | undefined;
  const open = (before: number): void => {
    if (!opening || opening.at >= before) return;
    out.tag(opening.at - out.index, BURST_START, opening.value);
    opening = undefined;
  };
  return () => {
    for (const { index, key, value, origin } of input.tags(input.count)) {
      if (isOfStream(key)) continue;
      const first = Math.floor(index / group) * keep;
      const wrapped = (index % group) + group < offset + keep;
      const place = (index % group) - offset + (wrapped ? group : 0);
      const within = (nth: number, most: number): number => first + Math.min(Math.max(nth, 0), most);
      if (key === BURST_START) {
        open(within(place, keep));
        opening = { at: within(place, keep), value };
      } else if (key === BURST_END) {
        open(within(place + 1, keep));
        if (!opening) out.tag(within(place, keep - 1) - out.index, key, value);
        opening = undefined;
      } else if (strays || (place >= 0 && place < keep)) {
        open(within(place, keep - 1) + 1);
        out.tag(within(place, keep - 1) - out.index, key, value, origin);
      }
    }
    open(out.index + out.count);
  };
}
