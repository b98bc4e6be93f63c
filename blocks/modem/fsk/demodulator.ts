import { defineBlock, type StreamOutput } from "../../../core/block/index.ts";
import { kernels } from "../../../native/index.ts";
import { lowPass } from "../../filter/index.ts";
import { Scratch } from "../../stream/index.ts";
import { maxErrorParam } from "../../sync/index.ts";
import type { Carrier } from "../doppler.ts";
import { SYMBOL_PERIOD } from "../pulse.ts";
import { bandwidthParam, planReceiver, type Receiver, receiveSymbols } from "../symbol-receiver.ts";
import { checkDeviation, DEVIATION } from "./fsk.ts";

/** The threshold follows the carrier over about this many symbols. */
const CENTRE_SYMBOLS = 48;

/** The mean square distance from the tones, in deviations, below which they are taken for a signal. */
const LOCKED = 0.25;

interface Outputs {
  readonly out: StreamOutput<Uint8Array>;
  readonly symbols: StreamOutput<Float32Array>;
}

/** A channel filter, a discriminator and a mean over one symbol, scaled so that the tones give ±1. */
class FskReceiver implements Receiver, Carrier {
  readonly carrier = this;
  readonly range: number;
  readonly bitsPerSymbol = 1;
  readonly width = 1;
  readonly history: number;
  private readonly native = kernels();
  private readonly channel: Float32Array;
  private readonly mean: Float32Array;
  private readonly narrowed = new Scratch();
  private readonly frequencies = new Scratch();
  /** In deviations. */
  private centre = 0;
  private misfit = 1;

  /** `deviation` is in turns a sample. */
  constructor(
    private readonly samplesPerSymbol: number,
    private readonly deviation: number,
    private readonly outputs?: Outputs,
  ) {
    this.range = 0.3 * deviation * samplesPerSymbol;
    const cutoff = 1.25 * deviation + 0.25 / samplesPerSymbol;
    const transition = 0.6 / samplesPerSymbol;
    this.channel = Float32Array.from(cutoff < 0.5 ? lowPass({ rate: 1, cutoff, transition }) : [1]);
    const length = Math.round(samplesPerSymbol);
    this.mean = new Float32Array(length).fill(1 / length);
    this.history = this.channel.length + length - 1;
  }

  get locked(): boolean {
    return this.misfit < LOCKED;
  }

  get offset(): number {
    return this.centre * this.deviation * this.samplesPerSymbol;
  }

  shift(by: number): void {
    this.centre -= by / (this.deviation * this.samplesPerSymbol);
  }

  filter(y: Float32Array, x: Float32Array): void {
    const frequencies = this.frequencies.take(y.length + this.mean.length - 1);
    const narrowed = this.narrowed.take(2 * (frequencies.length + 1));
    this.native.fir(narrowed, x, this.channel, 2, 1);
    this.native.discriminate(frequencies, narrowed, 1 / (2 * Math.PI * this.deviation));
    this.native.fir(y, frequencies, this.mean, 1, 1);
  }

  decide(at: number, symbols: Float32Array, idle: number): void {
    const outputs = this.outputs as Outputs;
    const [bits, soft] = [outputs.out.samples, outputs.symbols.samples];
    for (let k = 0; k < symbols.length; k++) {
      const value = symbols[k] - this.centre;
      bits[at + k] = Number(value > 0);
      soft[at + k] = value;
      if (k < idle) continue;
      // Measured from the tone that was decided on, so that a long run of one bit does not pull the threshold.
      const error = (value || 0) - (2 * bits[at + k] - 1);
      this.centre = Math.min(Math.max(this.centre + error / CENTRE_SYMBOLS, -0.5), 0.5);
      this.misfit += (Math.min(error * error, 4) - this.misfit) / CENTRE_SYMBOLS;
    }
  }
}

export default defineBlock({
  type: "fsk.demodulator",
  summary: "Demodulates FSK and GFSK with a discriminator, and recovers the clock.",
  description:
    "It has its own channel filter, works at any signal level, and finds a carrier offset of up to half the " +
    "deviation, from where it follows Doppler. `symbols` is each bit's frequency, about ±1, and serves as soft bits. Where the deviation is a quarter of the symbol rate, `gmsk.demodulator` makes far fewer errors.",
  params: {
    samples_per_symbol: SYMBOL_PERIOD,
    deviation: DEVIATION,
    clock_bandwidth: bandwidthParam("clock", 0.01),
    max_error: maxErrorParam(0.1),
  },
  inputs: { in: "complex" },
  outputs: { out: "bit", symbols: "real" },
  example: { samples_per_symbol: 8, deviation: "50 kHz" },
  plan({ samples_per_symbol, deviation }, { rate }) {
    checkDeviation(deviation, rate);
    return planReceiver(new FskReceiver(samples_per_symbol, deviation / rate), samples_per_symbol, rate);
  },
  create(params, { inputs, outputs, warn }) {
    const receiver = new FskReceiver(params.samples_per_symbol, params.deviation / inputs.in.rate, outputs);
    return receiveSymbols(receiver, params, inputs.in, Object.values(outputs), warn);
  },
});
