/** What the FSK and PSK demodulators share: a filter, then clock recovery, then decisions. */
import {
  type BlockInstance,
  number,
  type Param,
  type Plan,
  type StreamInput,
  type StreamOutput,
} from "../../core/block/index.ts";
import { FiniteGuard, Scratch } from "../stream/index.ts";
import { drainOf, HALF, type LoopGains, loopGains, Retimer, TimingLoop } from "../sync/index.ts";
import { type Carrier, DopplerFollower, SEGMENT } from "./doppler.ts";

export function bandwidthParam(loop: string, fallback: number): Param<number> {
  const description = `The ${loop} loop's noise bandwidth, as a share of the symbol rate.`;
  return number({ default: fallback, exclusiveMinimum: 0, maximum: 0.1, description });
}

export const gainsOf = (bandwidth: number): LoopGains => loopGains({ bandwidth, damping: 1 }, 1);

export interface Receiver {
  readonly bitsPerSymbol: number;
  /** Of the filter's output. */
  readonly width: 1 | 2;
  /** Earlier samples that the filter needs. It is symmetric, so it delays by half as many. */
  readonly history: number;
  /** Keeps no state. */
  filter(y: Float32Array, x: Float32Array): void;
  readonly carrier: Carrier;
  /** Writes the outputs from bit `at` of this call on. It learns nothing from the first `idle` symbols. */
  decide(at: number, symbols: Float32Array, idle: number): void;
}

/** A symbol is taken once this many more samples have come. */
const reachOf = (samplesPerSymbol: number): number => HALF + Math.ceil(samplesPerSymbol);

export function planReceiver(
  { bitsPerSymbol, history }: Pick<Receiver, "bitsPerSymbol" | "history">,
  samplesPerSymbol: number,
  rate: number,
): Plan {
  const drain = drainOf(samplesPerSymbol, reachOf(samplesPerSymbol), history / 2);
  return { rate: (rate * bitsPerSymbol) / samplesPerSymbol, varying: true, drain };
}

interface Settings {
  readonly samples_per_symbol: number;
  readonly clock_bandwidth: number;
  readonly max_error: number;
}

/** The `work` of such a block, and what the runtime must know of it. */
export function receiveSymbols(
  receiver: Receiver,
  { samples_per_symbol: samplesPerSymbol, clock_bandwidth, max_error: maxError }: Settings,
  input: StreamInput<Float32Array>,
  outputs: readonly StreamOutput[],
  warn: (text: string) => void,
): Pick<BlockInstance, "history" | "frame" | "work"> {
  const { bitsPerSymbol, width } = receiver;
  const { startup } = input;
  const loop = new TimingLoop(
    { samplesPerSymbol, detector: "gardner", maxError, width, startup },
    gainsOf(clock_bandwidth),
  );
  const retimer = new Retimer(input, outputs, samplesPerSymbol / bitsPerSymbol);
  const guard = new FiniteGuard(input, warn);
  const [mixed, filtered] = [new Scratch(), new Scratch()];
  const symbols = new Float32Array(width * SEGMENT);
  const reach = reachOf(samplesPerSymbol);
  const kept = 2 * reach;
  const history = kept + receiver.history;
  const doppler = new DopplerFollower(receiver.carrier, samplesPerSymbol, history);
  /** Symbols until the end of the segment. */
  let left = SEGMENT;

  function filter(count: number): Float32Array {
    let raw = guard.clean(input.samples.subarray(0, 2 * (history + count)), -history);
    if (doppler.engaged) {
      const centred = mixed.take(raw.length);
      doppler.mix(centred, raw, input.index - history);
      raw = centred;
    }
    const x = filtered.take(width * (kept + count));
    receiver.filter(x, raw);
    return x;
  }

  return {
    history,
    frame: bitsPerSymbol,
    work() {
      const room = Math.floor(outputs[0].count / bitsPerSymbol);
      const count = Math.min(
        input.count,
        Math.ceil(Math.min(room, doppler.engaged ? left + 8 : room) * samplesPerSymbol),
      );
      const x = filter(count);
      const end = input.index + count;
      retimer.collect();
      let made = 0;
      while (made < room) {
        const taken = loop.take(symbols, Math.min(room - made, left), x, input.index - kept, end - reach);
        const { places } = loop;
        retimer.placeSymbols(made * bitsPerSymbol, places, taken, bitsPerSymbol, -receiver.history / 2, reach);
        let idle = 0;
        while (idle < taken && places[idle] < startup) idle++;
        receiver.decide(made * bitsPerSymbol, taken === SEGMENT ? symbols : symbols.subarray(0, width * taken), idle);
        made += taken;
        left -= taken;
        if (left > 0) break;
        left = SEGMENT;
        // What has been filtered is out of date once the mixer has changed.
        if (doppler.steer(places[taken - 1] - receiver.history / 2)) break;
      }
      input.consume(Math.min(end, loop.whole + reach) - input.index);
      for (const out of outputs) out.produce(made * bitsPerSymbol);
    },
  };
}
