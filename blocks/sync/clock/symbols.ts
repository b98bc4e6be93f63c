import { choice, defineBlock, integer, number, optional, SIGNAL, ValueError } from "../../../core/block/index.ts";
import { FiniteGuard } from "../../stream/index.ts";
import { type LoopGains, type LoopParams, loopGains, loopParams } from "../loop-filter.ts";
import { drainOf, Retimer } from "./retimer.ts";
import { DETECTORS, HALF, maxErrorParam, TimingLoop } from "./timing-loop.ts";

const [LEAST, MOST] = [2, 2 ** 16];

/** A symbol is taken once this many more samples have come: enough for the interpolator, and for its tags. */
const reachOf = (samplesPerSymbol: number): number => Math.max(HALF, Math.ceil(samplesPerSymbol / 2) + 1);

function samplesPerSymbolOf(params: { samples_per_symbol?: number; symbol_rate?: number }, rate: number): number {
  const { samples_per_symbol: given, symbol_rate: symbolRate } = params;
  if ((given === undefined) === (symbolRate === undefined)) {
    throw new ValueError('give either "symbol_rate" or "samples_per_symbol".');
  }
  const samples = given ?? rate / (symbolRate as number);
  if (samples >= LEAST && samples <= MOST) return samples;
  throw new ValueError(
    `that is ${samples} samples a symbol; it needs ${LEAST} to ${MOST}. Resample first.`,
    "symbol_rate",
  );
}

function gainsOf(params: LoopParams & { bandwidth_share?: number }, symbolRate: number): LoopGains {
  const { bandwidth, bandwidth_share: share, damping } = params;
  if (share === undefined) return loopGains(params, symbolRate);
  if (bandwidth !== undefined) throw new ValueError('give either "bandwidth" or "bandwidth_share".', "bandwidth");
  return loopGains({ bandwidth: share, damping }, 1);
}

export default defineBlock({
  type: "sync.symbols",
  summary: "Recovers the symbol clock, and gives one sample a symbol.",
  description:
    "Put it after the matched filter. The signal's level does not matter; `bandwidth` is exact for raised-cosine " +
    "pulses with a roll-off of 0.35. Tags go to the nearest symbol, and `time` tags keep each symbol's true time " +
    "to an eighth of a symbol. [modems.md](modems.md#clock-and-doppler) says how soon it locks.",
  params: {
    symbol_rate: optional(number({ unit: "Hz", exclusiveMinimum: 0, description: "The nominal symbol rate." })),
    samples_per_symbol: optional(
      number({
        minimum: LEAST,
        maximum: MOST,
        description: "The same as a number of samples, which need not be whole.",
      }),
    ),
    detector: choice(DETECTORS, {
      default: "gardner",
      description:
        "Gardner's works at any carrier phase. Mueller and Müller's jitters less, but needs real, BPSK or QPSK symbols with the carrier removed.",
    }),
    ...loopParams("symbol rate"),
    bandwidth_share: optional(
      number({ exclusiveMinimum: 0, maximum: 0.25, description: "Or: `bandwidth` as a share of the symbol rate." }),
    ),
    max_error: maxErrorParam(0.2),
    oversample: integer({
      default: 1,
      minimum: 1,
      maximum: 2,
      description: "With 2, each symbol follows the sample half a symbol before it, for an equaliser.",
    }),
  },
  inputs: { in: SIGNAL },
  outputs: { out: SIGNAL },
  example: { symbol_rate: "240 kHz" },
  plan(params, { rate }) {
    const symbolRate = params.symbol_rate ?? rate / samplesPerSymbolOf(params, rate);
    const period = samplesPerSymbolOf(params, rate);
    gainsOf(params, symbolRate);
    return { rate: params.oversample * symbolRate, varying: true, drain: drainOf(period, reachOf(period)) };
  },
  create(params, { inputs: { in: input }, outputs: { out }, warn }) {
    const samplesPerSymbol = samplesPerSymbolOf(params, input.rate);
    const { detector, max_error: maxError, oversample: outputs } = params;
    const loop = new TimingLoop(
      { samplesPerSymbol, detector, maxError, width: input.width, startup: input.startup, outputs },
      gainsOf(params, out.rate / outputs),
    );
    const spacing = samplesPerSymbol / outputs;
    const retimer = new Retimer(input, [out], spacing);
    const guard = new FiniteGuard(input, warn);
    const reach = reachOf(samplesPerSymbol);
    const history = reach + Math.ceil(samplesPerSymbol) + HALF;
    return {
      history,
      frame: outputs,
      work() {
        const x = guard.clean(input.samples, -history);
        const end = input.index + input.count;
        retimer.collect();
        const made = loop.take(out.samples, Math.floor(out.count / outputs), x, input.index - history, end - reach);
        retimer.placeSymbols(0, loop.places, made, outputs, (1 - outputs) * spacing, reach);
        input.consume(Math.min(end, loop.whole + reach) - input.index);
        out.produce(made * outputs);
      },
      update: (next) => loop.tune(gainsOf(next, out.rate / outputs)),
    };
  },
});
