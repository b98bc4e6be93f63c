import { ANY, defineBlock, integer, number, optional, ValueError } from "../../core/index.ts";

/** What a buffer can hold with room to spare, should the delayed stream rejoin the undelayed one. */
const MAX_DELAY_SAMPLES = 2 ** 25;

function delaySamples({ samples, time }: { samples?: number; time?: number }, rate: number): number {
  if ((samples === undefined) === (time === undefined)) throw new ValueError('give either "samples" or "time".');
  const count = samples ?? Math.round((time ?? 0) * rate);
  if (count > MAX_DELAY_SAMPLES) {
    const param = samples === undefined ? "time" : "samples";
    throw new ValueError(`${count} samples is more than the limit of ${MAX_DELAY_SAMPLES}.`, param);
  }
  return count;
}

export default defineBlock({
  type: "stream.delay",
  summary: "Delays a stream and its tags. It gives a loop its latency.",
  description: "y[n] = x[n − D], with zeros first. The output is D samples longer than the input.",
  params: {
    samples: optional(integer({ minimum: 0, description: "The delay D." })),
    time: optional(number({ unit: "s", minimum: 0, description: "The delay as a time, rounded to a sample." })),
  },
  inputs: { in: ANY },
  outputs: { out: ANY },
  example: { time: "100 us" },
  plan: (params, { rate }) => ({ latency: delaySamples(params, rate) / rate }),
  create(params, { inputs: { in: input }, outputs: { out } }) {
    const delay = delaySamples(params, input.rate);
    return {
      tagDelay: delay,
      // The output simply runs ahead of the input, so nothing is stored.
      work() {
        const zeros = Math.min(Math.max(delay - out.index, 0), out.count);
        const count = Math.min(input.count, out.count - zeros);
        const x = input.samples;
        if (zeros > 0) out.samples.fill(0, 0, zeros * out.width);
        out.samples.set(count === input.available ? x : x.subarray(0, count * out.width), zeros * out.width);
        input.consume(count);
        out.produce(zeros + count);
      },
    };
  },
});
