import { BURST_END, BURST_START, boolean, type StreamInput, type StreamOutput } from "../../core/index.ts";
import { kernels } from "../../native/index.ts";
import type { PhasePulse } from "./pulse.ts";

export const BURSTS = boolean({ default: false, description: "Give zeros outside tagged bursts." });

/** Samples made in one call of the kernel. */
const BATCH = 2048;

/** Continuous-phase modulation: y(t) = exp(jπh·Σ a[k]·q(t − k)), with a[k] = ±1, or 0 where there is no bit. */
export class PhaseModulator {
  private readonly native = kernels();
  /** The turns that a symbol of +1 has added, for each sample of its pulse. */
  private readonly shape: Float64Array;
  /** The symbols whose pulses are under way, the newest first. */
  private readonly recent: Float64Array;
  private readonly turns: Float32Array;
  /** The turns of all earlier symbols. */
  private settled = 0;

  constructor(
    readonly pulse: PhasePulse,
    readonly samplesPerSymbol: number,
    private readonly index: number,
  ) {
    const length = pulse.span * samplesPerSymbol;
    this.shape = Float64Array.from({ length }, (_, n) => (index / 2) * pulse.at(n / samplesPerSymbol));
    this.recent = new Float64Array(pulse.span);
    this.turns = new Float32Array(BATCH);
  }

  /** Writes the samples of symbols `from` to `to` at their place in `y`. Without `bits`, the pulses run out. */
  modulate(y: Float32Array, bits: Uint8Array | undefined, from: number, to: number): void {
    const { shape, recent, turns, samplesPerSymbol } = this;
    const last = recent.length - 1;
    for (let k = from; k < to; ) {
      const start = 2 * k * samplesPerSymbol;
      let filled = 0;
      for (; k < to && filled + samplesPerSymbol <= BATCH; k++) {
        const sum = this.settled + (this.index / 2) * recent[last];
        const settled = sum - Math.floor(sum);
        this.settled = settled;
        for (let i = last; i > 0; i--) recent[i] = recent[i - 1];
        recent[0] = bits ? 2 * (bits[k] & 1) - 1 : 0;
        for (let n = 0; n < samplesPerSymbol; n++) {
          let phase = settled;
          for (let i = 0; i <= last; i++) phase += recent[i] * shape[i * samplesPerSymbol + n];
          turns[filled++] = phase;
        }
      }
      this.native.polar(y.subarray(start, start + 2 * filled), turns.subarray(0, filled));
    }
  }
}

/** Runs a modulator as a block. A burst's end tag waits for its last pulse, and bursts that then touch become one. */
export function keyBursts(
  modulator: PhaseModulator,
  gated: boolean,
  input: StreamInput<Uint8Array>,
  output: StreamOutput<Float32Array>,
): {
  tagDelay: number;
  passesTag(key: string): boolean;
  process(inputs: { in: Uint8Array }, outputs: { out: Float32Array }): void;
} {
  const { samplesPerSymbol, pulse } = modulator;
  let inBurst = false;
  /** Symbols until the last burst's pulses have ended. */
  let tail = 0;

  function send(y: Float32Array, bits: Uint8Array, from: number, to: number): void {
    const quiet = from + Math.min(tail, to - from);
    if (inBurst || !gated) modulator.modulate(y, bits, from, to);
    else {
      modulator.modulate(y, undefined, from, quiet);
      y.fill(0, 2 * quiet * samplesPerSymbol, 2 * to * samplesPerSymbol);
    }
    tail -= quiet - from;
    if (quiet > from && tail === 0) output.tag(quiet * samplesPerSymbol - 1, BURST_END);
  }

  return {
    tagDelay: pulse.span >> 1,
    passesTag: (key) => key !== BURST_START && key !== BURST_END,
    process({ in: bits }, { out: y }) {
      let done = 0;
      for (const { index, key, value } of input.tags(bits.length)) {
        if (key !== (inBurst ? BURST_END : BURST_START)) continue;
        const edge = Math.max(index - input.index + (inBurst ? 1 : 0), done);
        send(y, bits, done, edge);
        done = edge;
        if (!inBurst && tail === 0) output.tag(edge * samplesPerSymbol, BURST_START, value);
        tail = inBurst ? pulse.span : 0;
        inBurst = !inBurst;
      }
      send(y, bits, done, bits.length);
    },
  };
}
