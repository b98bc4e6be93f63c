import { array, choice, complex, defineBlock, integer, number, optional, string } from "../../core/block/index.ts";
import { FiniteGuard } from "../stream/index.ts";
import { Adaptation, ALGORITHMS, mainTapOf } from "./adaptation.ts";
import { CONSTELLATION, Constellation } from "./constellation.ts";
import { FalseLockCheck, PERIOD } from "./false-lock.ts";

export default defineBlock({
  type: "symbol.equaliser",
  summary: "Undoes echoes with an adaptive filter, LMS or CMA, with decision feedback (DFE) and a carrier loop.",
  description:
    "Put it after `sync.symbols`. It works at any level, starts afresh when that changes by 12 dB, and gives one " +
    "sample a symbol at the points' level. Without `training` it may lock at any phase at which the points look the " +
    "same. [modems.md](modems.md#qam-and-equalisers) has an example.",
  params: {
    constellation: CONSTELLATION,
    algorithm: choice(ALGORITHMS, {
      default: "auto",
      description:
        "`lms` learns from its decisions, which needs an open eye or training. `cma` is blind. `auto` is CMA until it locks, and then LMS.",
    }),
    taps: integer({ default: 15, minimum: 1, maximum: 1024, description: "Forward taps, one input sample apart." }),
    feedback: integer({
      default: 0,
      minimum: 0,
      maximum: 256,
      description: "Taps on earlier decisions, which cancel late echoes without raising the noise.",
    }),
    samples_per_symbol: integer({
      default: 1,
      minimum: 1,
      maximum: 16,
      description: "Of the input. The last of each group should be the symbol's centre.",
    }),
    step: number({
      default: 0.02,
      minimum: 0,
      maximum: 0.5,
      tunable: true,
      description: "The normalised step: it learns over about taps/step symbols, and adds step/2 to the noise's power.",
    }),
    carrier_bandwidth: number({
      default: 0.005,
      minimum: 0,
      maximum: 0.05,
      tunable: true,
      description:
        "The carrier loop's noise bandwidth as a share of the symbol rate, which is also about the offset it can take. 0 turns it off.",
    }),
    training: optional(
      array(complex(), {
        minItems: 1,
        maxItems: 2 ** 16,
        description: "Known symbols, which follow each `training_tag`.",
      }),
    ),
    training_tag: string({
      default: "sync",
      description: "The key of the tag on the first of them, as from `sync.correlator`.",
    }),
  },
  inputs: { in: "complex" },
  outputs: { out: "complex" },
  example: { constellation: "qpsk", feedback: 2 },
  plan(params) {
    new Constellation(params.constellation);
    return {
      decimation: params.samples_per_symbol,
      delay: params.taps - 1 - mainTapOf(params),
      settling: params.taps,
      cost: 10,
    };
  },
  create(params, { inputs: { in: input }, outputs: { out }, plan: { delay = 0 }, warn }) {
    const { taps, samples_per_symbol: stride, training_tag } = params;
    const constellation = new Constellation(params.constellation);
    const adaptation = new Adaptation(constellation, params);
    const blind = !params.training && params.carrier_bandwidth > 0 && typeof params.constellation !== "string";
    const check = blind ? new FalseLockCheck(constellation) : undefined;
    let trained = false;
    const guard = new FiniteGuard(input, warn);
    const known = Float32Array.from(
      params.training?.flatMap(({ re, im }) => [re, im]) ?? [],
      (part) => part / adaptation.scale,
    );
    const history = Math.max(taps - stride, 0);
    const skipped = Math.max(stride - taps, 0);
    /** The output symbols at which training begins, and what is left of that under way. */
    const starts: number[] = [];
    let rest = known.subarray(0, 0);
    return {
      history,
      process({ in: raw }, { out: y }) {
        const x = guard.clean(raw, -history);
        for (const { index, key } of known.length > 0 ? input.tags(input.count) : []) {
          if (key === training_tag) starts.push(Math.floor((index + delay) / stride));
        }
        const idle = Math.min(Math.max(Math.ceil(input.startup / stride) - out.index, 0), out.count);
        y.fill(0, 0, 2 * idle);
        for (let from = idle, to = 0; from < out.count; from = to) {
          while (starts[0] <= out.index + from) {
            rest = known.subarray(2 * (out.index + from - (starts.shift() as number)));
            adaptation.expectTraining();
            trained = true;
          }
          to = Math.min(out.count, (starts[0] ?? Number.POSITIVE_INFINITY) - out.index);
          if (check) to = Math.min(to, from + PERIOD - ((out.index + from) % PERIOD));
          adaptation.equalise(y.subarray(2 * from, 2 * to), x.subarray(2 * (from * stride + skipped)), rest);
          const angle = check?.add(y.subarray(2 * from, 2 * to), out.index + to);
          if (angle) adaptation.turn(angle);
          if (rest.length > 0) rest = rest.subarray(2 * (to - from));
        }
      },
      flush() {
        if (params.training && !trained && out.index > 0)
          warn(`no "${training_tag}" tag came, so it was never trained.`);
      },
      update: (next) => adaptation.tune(next),
    };
  },
});
