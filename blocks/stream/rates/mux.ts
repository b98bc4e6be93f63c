import { ANY_ITEM, array, defineBlock, integer, many, TIME, toTime, ValueError } from "../../../core/block/index.ts";
import { Rearrangement } from "../rearrangement.ts";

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
    return {
      frame: total,
      lookahead: Math.max(...lengths),
      passesTag: () => false,
      work() {
        let rounds = Math.floor(out.count / total);
        for (const [i, input] of inputs.entries()) rounds = Math.min(rounds, Math.floor(input.count / lengths[i]));
        if (inputs.some(({ ended, available }, i) => ended && available < lengths[i])) return finish();
        for (const [i, input] of inputs.entries()) {
          moves[i].apply(out.samples, input.samples, rounds);
          for (const { index, key, value, origin } of input.tags(rounds * lengths[i])) {
            const place = (index - input.index) % lengths[i];
            const offset = ((index - input.index - place) / lengths[i]) * total + starts[i] + place;
            if (key !== TIME) out.tag(offset, key, value, origin);
            else if (i === 0) out.tag(offset, TIME, (value as number) + toTime(place / out.rate - place / input.rate));
          }
          input.consume(rounds * lengths[i]);
        }
        out.produce(rounds * total);
      },
    };
  },
});
