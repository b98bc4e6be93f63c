import {
  ANY_ITEM,
  array,
  BURST_END,
  BURST_START,
  defineBlock,
  GAP,
  integer,
  many,
  type Tag,
  TIME,
  toTime,
  ValueError,
} from "../../../core/block/index.ts";
import { Rearrangement } from "../rearrangement.ts";
import { isOfStream } from "./kept-tags.ts";

function lengthsOf(lengths: readonly number[], inputs: number): readonly number[] {
  if (lengths.length === 1) return new Array(inputs).fill(lengths[0]);
  if (lengths.length === inputs) return lengths;
  throw new ValueError(`it lists ${lengths.length} lengths for ${inputs} inputs.`, "lengths");
}

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

export default defineBlock({
  type: "stream.mux",
  summary: "Takes so many samples from each input in turn: it interleaves streams, or puts a header before each block.",
  description:
    "The output keeps the time of `in0`, and the others are taken as they come, so give them rates in the ratio of " +
    "their lengths. It ends with the last round that every input can fill.",
  params: {
    lengths: array(integer({ minimum: 1, maximum: 2 ** 20 }), {
      default: [1],
      minItems: 1,
      description: "Samples from each input, or one number for all.",
    }),
  },
  inputs: { in: many(ANY_ITEM) },
  outputs: { out: ANY_ITEM },
  example: { lengths: [2, 3] },
  plan(params, { rate, inputs }) {
    const lengths = lengthsOf(params.lengths, Object.keys(inputs).length);
    return { rate: (rate * sum(lengths)) / lengths[0], mixedRates: true, stride: lengths[0] };
  },
  create(params, { inputs: { in: inputs }, outputs: { out }, finish }) {
    const lengths = lengthsOf(params.lengths, inputs.length);
    const total = sum(lengths);
    const starts = lengths.map((_, i) => sum(lengths.slice(0, i)));
    const moves = lengths.map((length, i) => new Rearrangement(out.type, [[starts[i], 0, length]], total, length));
    let bursts = 0;

    /** At their offsets in the output. Time, frequency and annotations are those of the first input. */
    function tagsOf(i: number, rounds: number): Tag[] {
      const input = inputs[i];
      return input.tags(rounds * lengths[i]).flatMap((tag) => {
        if (i > 0 && isOfStream(tag.key)) return [];
        const place = (tag.index - input.index) % lengths[i];
        const index = ((tag.index - input.index - place) / lengths[i]) * total + starts[i] + place;
        if (tag.key === GAP) return { ...tag, index, value: Math.ceil(((tag.value as number) * total) / lengths[i]) };
        return {
          ...tag,
          index,
          ...(tag.key === TIME && { value: (tag.value as number) + toTime(place / out.rate - place / input.rate) }),
        };
      });
    }

    return {
      frame: total,
      lookahead: Math.max(...lengths),
      passesTag: () => false,
      work() {
        let rounds = Math.floor(out.count / total);
        for (const [i, input] of inputs.entries()) rounds = Math.min(rounds, Math.floor(input.count / lengths[i]));
        if (inputs.some(({ ended, available }, i) => ended && available < lengths[i])) return finish();
        const tags = inputs.flatMap((_, i) => tagsOf(i, rounds));
        for (const { index, key, value, origin } of tags.sort((a, b) => a.index - b.index)) {
          // Bursts that overlap become one.
          if (key === BURST_START && bursts++ > 0) continue;
          if (key === BURST_END && bursts > 0 && --bursts > 0) continue;
          out.tag(index, key, value, origin);
        }
        for (const [i, input] of inputs.entries()) {
          moves[i].apply(out.samples, input.samples, rounds);
          input.consume(rounds * lengths[i]);
        }
        out.produce(rounds * total);
      },
    };
  },
});
