/**
 * Coherent detection of GMSK. By Laurent's expansion the signal is nearly Σ c[k]·j^k·C0(t − k), with c[k] = ±1 and
 * bit k = c[k]·c[k − 1]. Behind a filter matched to C0, and turned back by j^k, symbol k is
 *   z[k] = c[k] − h2·(c[k − 2] + c[k + 2]) + j·h1·(c[k + 1] − c[k − 1]),
 * where h is the autocorrelation of C0. What else the imaginary part holds measures both errors at once: a phase error
 * adds a multiple of c[k], and a timing error a multiple of c[k − 1] + c[k + 1].
 */
import type { PhasePulse } from "./pulse.ts";

/** Filters for each sample's worth of timing. */
const PHASES = 32;
/** A bit comes out this many symbols after its own. */
export const DECISION_DELAY = 2;
const LEVEL_GAIN = 1 / 32;

/** Noise bandwidths of the two second-order loops, as fractions of the symbol rate. */
export interface LoopBandwidths {
  readonly carrier: number;
  readonly clock: number;
}

export class GmskDetector {
  /** Samples that one symbol is read from. */
  readonly length: number;
  /** The instant of the next symbol, in samples. */
  position = 0;
  /** What the carrier gains a symbol, in radians. */
  frequency = 0;
  /** The mean of |Re z|. */
  level = 0;
  /** By how many samples a symbol is longer than it should be. */
  private stretch = 0;
  private readonly bank: Float32Array;
  private readonly h1: number;
  private readonly h2: number;
  /** The timing error, in samples, that gives an error signal of 1. */
  private readonly timingScale: number;
  /** Turns the next symbol onto the real axis. */
  private turnRe = 1;
  private turnIm = 0;
  /** Re z of the last two symbols, the last final decision but one, the last Im z, and the last final decision. */
  private readonly memory = new Float64Array(5);

  constructor(
    pulse: PhasePulse,
    readonly samplesPerSymbol: number,
    private readonly loops: LoopBandwidths,
  ) {
    const length = 2 * Math.ceil((Math.max(pulse.span - 1, 2) * samplesPerSymbol) / 2);
    const overlap = (lag: number): number => {
      let sum = 0;
      for (let t = -pulse.span; t < pulse.span; t += 1 / 16) sum += pulse.laurent(t) * pulse.laurent(t + lag);
      return sum / 16;
    };
    const energy = overlap(0);
    this.length = length;
    this.h1 = overlap(1) / energy;
    this.h2 = overlap(2) / energy;
    this.timingScale = (samplesPerSymbol * energy * 0.1) / (2 * (overlap(0.95) - overlap(1.05)));
    this.bank = Float32Array.from({ length: PHASES * length }, (_, i) => {
      const offset = (i % length) - (length / 2 - 1) - (Math.floor(i / length) + 0.5) / PHASES;
      return pulse.laurent(offset / samplesPerSymbol) / (energy * samplesPerSymbol);
    });
  }

  /** Starts afresh at a symbol that lies at `position` and has this phase and amplitude. */
  reset(position: number, phase: number, frequency: number, amplitude: number): void {
    this.position = position;
    this.frequency = frequency;
    this.level = amplitude;
    this.stretch = 0;
    this.turnRe = Math.cos(phase);
    this.turnIm = -Math.sin(phase);
    this.memory.fill(0);
  }

  /** Writes bits `from` to `to`, or as many as `x` has whole symbols for. Returns where it stopped. */
  detect(x: Float32Array, bits: Uint8Array, from: number, to: number): number {
    const { bank, length, h1, h2, memory, samplesPerSymbol, timingScale } = this;
    // Critically damped: a noise bandwidth B needs gains of 3.2·B and a quarter of its square.
    const phaseGain = 3.2 * this.loops.carrier;
    const timeGain = 3.2 * this.loops.clock;
    const limit = x.length / 2 - length / 2;
    let { position, frequency, level, stretch, turnRe, turnIm } = this;
    let re1 = memory[0];
    let re2 = memory[1];
    let before = memory[2];
    let im1 = memory[3];
    let decided = memory[4];
    let k = from;
    for (; k < to && position < limit; k++) {
      const whole = Math.floor(position);
      const taps = Math.floor((position - whole) * PHASES) * length;
      const first = 2 * (whole + 1) - length;
      let sumRe = 0;
      let sumIm = 0;
      for (let i = 0; i < length; i++) {
        sumRe += bank[taps + i] * x[first + 2 * i];
        sumIm += bank[taps + i] * x[first + 2 * i + 1];
      }
      const re = sumRe * turnRe - sumIm * turnIm;
      const im = sumRe * turnIm + sumIm * turnRe;
      const c0 = 2 * +(re > 0) - 1;
      const c1 = 2 * +(re1 > 0) - 1;
      const c2 = 2 * +(re2 > 0) - 1;

      const final = 2 * +(re2 + level * h2 * (before + c0) > 0) - 1;
      bits[k] = +(final === decided);
      before = decided;
      decided = final;

      level += LEVEL_GAIN * (Math.abs(re) - level);
      const excess = im1 / level - h1 * (c0 - c2);
      // Also false for the NaN that silence gives.
      const error = re2 !== 0 && Math.abs(excess) < 2 ? excess : 0;
      const phaseError = phaseGain * error * c1;
      const lateness = timeGain * timingScale * error * (c0 + c2);
      frequency += (phaseGain / 4) * phaseError;
      stretch -= (timeGain / 4) * lateness;
      position += samplesPerSymbol + stretch - lateness;

      // Multiplies by −j·exp(−j·angle), to second order, and pulls the magnitude back to 1.
      const angle = frequency + phaseError;
      const cosine = 1.5 - 0.5 * (turnRe * turnRe + turnIm * turnIm + angle * angle);
      const nextRe = turnIm * cosine - turnRe * angle;
      turnIm = -turnRe * cosine - turnIm * angle;
      turnRe = nextRe;
      re2 = re1;
      re1 = re;
      im1 = im;
    }
    this.position = position;
    this.frequency = frequency;
    this.level = level;
    this.stretch = stretch;
    this.turnRe = turnRe;
    this.turnIm = turnIm;
    memory[0] = re1;
    memory[1] = re2;
    memory[2] = before;
    memory[3] = im1;
    memory[4] = decided;
    return k;
  }
}
