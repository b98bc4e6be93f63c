import { type Block, defineBlock } from "../../../core/block/index.ts";
import { maxErrorParam } from "../../sync/index.ts";
import { SYMBOL_PERIOD } from "../pulse.ts";
import { bandwidthParam, planReceiver, receiveSymbols } from "../symbol-receiver.ts";
import { type BitsPerSymbol, DIFFERENTIAL, nameOf, pulseOf, ROLLOFF } from "./psk.ts";
import { PskReceiver } from "./receiver.ts";

function pskDemodulator(bitsPerSymbol: BitsPerSymbol): Block {
  const name = nameOf(bitsPerSymbol);
  return defineBlock({
    type: `${name}.demodulator`,
    summary: `Demodulates ${name.toUpperCase()} coherently: matched filter, clock recovery, Costas loop and decisions.`,
    description:
      `It undoes \`${name}.modulator\`, at any signal level and at carrier offsets of up to 10% of the symbol rate, from where it follows Doppler. ` +
      "The bits are wrong until the loops have locked, a few hundred symbols in. Without " +
      `\`differential\`, the points may come out turned by any multiple of ${180 / bitsPerSymbol}°. ` +
      "`soft` is about +1 for a sure 1 and −1 for a sure 0. `symbols` has unit power, and repeats each symbol for each of its bits.",
    params: {
      samples_per_symbol: SYMBOL_PERIOD,
      rolloff: ROLLOFF,
      differential: DIFFERENTIAL,
      carrier_bandwidth: bandwidthParam("carrier", 0.015),
      clock_bandwidth: bandwidthParam("clock", 0.01),
      max_error: maxErrorParam(0.1),
    },
    inputs: { in: "complex" },
    outputs: { out: "bit", soft: "real", symbols: "complex" },
    plan({ samples_per_symbol, rolloff }, { rate }) {
      const history = pulseOf(samples_per_symbol, rolloff).taps.length - 1;
      return planReceiver({ bitsPerSymbol, history }, samples_per_symbol, rate);
    },
    create(params, { inputs, outputs, warn }) {
      const { taps } = pulseOf(params.samples_per_symbol, params.rolloff);
      const receiver = new PskReceiver(bitsPerSymbol, taps, params.carrier_bandwidth, params.differential, outputs);
      return receiveSymbols(receiver, params, inputs.in, Object.values(outputs), warn);
    },
  });
}

export const bpskDemodulator = pskDemodulator(1);
export const qpskDemodulator = pskDemodulator(2);
