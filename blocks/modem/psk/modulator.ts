import { type Block, defineBlock } from "../../../core/block/index.ts";
import { kernels } from "../../../native/index.ts";
import { gray } from "../../coding/index.ts";
import { BURSTS, DRAIN, keyBursts, type Modulator, planKeying } from "../keying.ts";
import { SAMPLES_PER_SYMBOL } from "../pulse.ts";
import { type BitsPerSymbol, DIFFERENTIAL, nameOf, pointsOf, pulseOf, ROLLOFF } from "./psk.ts";

/** Symbols shaped in one call of the kernel. */
const BATCH = 512;

/** y(t) = Σ s[k]·p(t − k), with p a root-raised-cosine pulse. */
class PskModulator implements Modulator {
  readonly span: number;
  private readonly native = kernels();
  private readonly points: Float32Array;
  private readonly bank: Float32Array;
  /** The last `span` symbols, then a batch. */
  private readonly symbols: Float32Array;
  private last = 0;

  constructor(
    readonly bitsPerSymbol: BitsPerSymbol,
    readonly samplesPerSymbol: number,
    rolloff: number,
    private readonly differential: boolean,
  ) {
    const { taps, span } = pulseOf(samplesPerSymbol, rolloff);
    this.span = span;
    this.points = pointsOf(bitsPerSymbol);
    this.symbols = new Float32Array(2 * (span + BATCH));
    this.bank = Float32Array.from({ length: (samplesPerSymbol + 1) * (span + 1) }, (_, i) => {
      const tap = (span - (i % (span + 1))) * samplesPerSymbol + Math.floor(i / (span + 1));
      return samplesPerSymbol * (taps[tap] ?? 0);
    });
  }

  modulate(y: Float32Array, bits: Uint8Array | undefined, from: number, to: number): void {
    const { symbols, span, samplesPerSymbol: rows } = this;
    for (let k = from; k < to; k += BATCH) {
      const count = Math.min(to - k, BATCH);
      if (bits) this.map(bits, k, count);
      else symbols.fill(0, 2 * span, 2 * (span + count));
      this.native.resample(y.subarray(2 * k * rows, 2 * (k + count) * rows), symbols, this.bank, rows, 2, 0, 1, rows);
      symbols.copyWithin(0, 2 * count, 2 * (count + span));
    }
  }

  private map(bits: Uint8Array, from: number, count: number): void {
    const { symbols, points, span, bitsPerSymbol, differential } = this;
    for (let i = 0; i < count; i++) {
      const k = from + i;
      const value = bitsPerSymbol === 1 ? bits[k] & 1 : gray(2 * (bits[2 * k] & 1) + (bits[2 * k + 1] & 1));
      this.last = differential ? (this.last + value) & (2 * bitsPerSymbol - 1) : value;
      symbols[2 * (span + i)] = points[2 * this.last];
      symbols[2 * (span + i) + 1] = points[2 * this.last + 1];
    }
  }
}

function pskModulator(bitsPerSymbol: BitsPerSymbol, summary: string, mapping: string): Block {
  return defineBlock({
    type: `${nameOf(bitsPerSymbol)}.modulator`,
    summary,
    description: `${mapping} The mean power is 1, so the peaks are higher: scale it down before a radio or an integer file.`,
    params: {
      samples_per_symbol: SAMPLES_PER_SYMBOL,
      rolloff: ROLLOFF,
      differential: DIFFERENTIAL,
      bursts: BURSTS,
      drain: DRAIN,
    },
    inputs: { in: "bit" },
    outputs: { out: "complex" },
    plan(params) {
      const { span } = pulseOf(params.samples_per_symbol, params.rolloff);
      return planKeying(params, { bitsPerSymbol, span, delay: span / 2 });
    },
    create({ samples_per_symbol, rolloff, differential, bursts }, { inputs, outputs }) {
      const modulator = new PskModulator(bitsPerSymbol, samples_per_symbol, rolloff, differential);
      return keyBursts(modulator, bursts, inputs.in, outputs.out);
    },
  });
}

export const bpskModulator = pskModulator(
  1,
  "Binary phase-shift keying with root-raised-cosine pulses.",
  "A 1 turns the phase by 180° and a 0 leaves it. Without `differential`, a 1 is +1 and a 0 is −1.",
);

export const qpskModulator = pskModulator(
  2,
  "Quadrature phase-shift keying with root-raised-cosine pulses.",
  "The pairs 00, 01, 11 and 10 turn the phase by 0°, 90°, 180° and 270°. Without `differential`, they are that far from 45°.",
);
