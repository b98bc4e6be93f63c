import { defineBlock, integer, message, number, SIGNAL, string, TIME, ValueError } from "../../core/block/index.ts";
import { tapsParam } from "../filter/index.ts";
import { FiniteGuard, pass } from "../stream/index.ts";
import { PatternSearch } from "./pattern-search.ts";

export default defineBlock({
  type: "sync.correlator",
  summary: "Finds a known pattern in a signal, and tags its first sample.",
  description:
    "The score is |Σ x·conj(p)|/√(Σ|x|²·Σ|p|²): 1 for a perfect match at any level and phase, and about 1/√length " +
    "for noise. Of matches that overlap, the best counts. The signal passes unchanged and undelayed. The tag's " +
    "value and the message give the signal as amplitude·exp(j·phase) times the pattern.",
  params: {
    pattern: tapsParam("The samples to look for."),
    hold: integer({
      default: 1,
      minimum: 1,
      maximum: 16,
      description: "Samples for which each of them lasts, for symbols in an oversampled stream.",
    }),
    threshold: number({ default: 0.7, exclusiveMinimum: 0, maximum: 1, description: "The least score." }),
    tag: string({ default: "sync", description: "The tag's key." }),
  },
  inputs: { in: SIGNAL },
  outputs: {
    out: SIGNAL,
    matches: message({ index: integer(), score: number(), amplitude: number(), phase: number({ unit: "rad" }) }),
  },
  example: { pattern: [1, 1, 1, -1, -1, 1, -1], threshold: 0.8 },
  plan({ pattern, hold, tag }, { inputs }) {
    if (pattern.every(({ re, im }) => re === 0 && im === 0)) throw new ValueError("it is all zeros.", "pattern");
    if (inputs.in === "real" && pattern.some(({ im }) => im !== 0)) {
      throw new ValueError("a complex pattern needs a complex input, but this one is real.", "pattern");
    }
    if (tag === TIME) throw new ValueError(`the key "${TIME}" is kept for the stream's own clock.`, "tag");
    return { hold: 2 * pattern.length * hold - 1 };
  },
  create({ pattern: given, hold, threshold, tag }, { inputs: { in: input }, outputs: { out, matches }, warn }) {
    const pattern = given.flatMap((value) => new Array<typeof value>(hold).fill(value));
    const { length } = pattern;
    const guard = new FiniteGuard(input, warn);
    const search = new PatternSearch(pattern, threshold, input.width, (peak) => {
      const { index, ...match } = peak;
      out.tag(index - input.index, tag, match);
      matches.emit({ ...peak }, input.timeAt(index - input.index));
    });
    return {
      // A sample is passed on only when it is known whether the pattern begins there.
      work() {
        const from = search.scanned - input.index;
        const to = Math.min(input.available, out.count + 2 * length);
        if (to - from >= length && from >= 0) {
          search.scan(guard.clean(input.samples.subarray(from * input.width, to * input.width), from));
        }
        const over = input.ended && to === input.available;
        if (over) search.settle();
        const known = over ? input.count : search.scanned - length - input.index;
        pass(input, out, Math.max(Math.min(known, input.count, out.count), 0));
      },
    };
  },
});
