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
/** The largest clock error followed. */
const MAX_STRETCH = 0.01;
/** Noise bandwidths of the two second-order loops, as fractions of the symbol rate. */
const CARRIER_BANDWIDTH = 0.012;
const CLOCK_BANDWIDTH = 0.004;
/** Critically damped: a noise bandwidth B needs gains of 3.2·B and a quarter of its square. */
const PHASE_GAIN = 3.2 * CARRIER_BANDWIDTH;
const TIME_GAIN = 3.2 * CLOCK_BANDWIDTH;

export class GmskDetector {
  /** Samples that one symbol is read from. */
  readonly length: number;
  /** The instant of the next symbol, in samples. */
  position = 0;
  /** What the carrier gains a symbol, in radians. */
  frequency = 0;
  /** The signal's amplitude. */
  level = 0;
  /** Σ|Re z| of the last call. Of two ways to synchronise to the same samples, the likelier gives more. */
  fit = 0;
  /** The last call's mean square error over the level's square: N0/2Eb when locked, and above 0.3 when not. */
  misfit = 0;
  /** By how many samples a symbol is longer than it should be. */
  stretch = 0;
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
  reset(position: number, phase: number, amplitude: number): void {
    this.position = position;
    this.frequency = 0;
    this.level = amplitude;
    this.stretch = 0;
    this.turnRe = Math.cos(phase);
    this.turnIm = -Math.sin(phase);
    this.memory.fill(0);
  }

  /** Writes bits `from` to `to`, but only of symbols before `end` that `x` holds whole. Returns where it stopped. */
  detect(x: Float32Array, bits: Uint8Array, from: number, to: number, end: number = x.length): number {
    const { bank, length, h1, h2, memory, samplesPerSymbol, timingScale } = this;
    const limit = Math.min(end, x.length / 2 - length / 2);
    const { level } = this;
    const scale = 1 / level;
    let { position, frequency, stretch, turnRe, turnIm } = this;
    let fit = 0;
    let energy = 0;
    let misfit = 0;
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

      const excess = im1 * scale - h1 * (c0 - c2);
      fit += re * c0;
      energy += re * re;
      misfit += excess * excess;
      // A click, a NaN or an empty memory leaves the loops alone.
      const error = re2 !== 0 && Math.abs(excess) < 2 ? excess : 0;
      const phaseError = PHASE_GAIN * error * c1;
      const lateness = TIME_GAIN * timingScale * error * (c0 + c2);
      frequency += (PHASE_GAIN / 4) * phaseError;
      stretch -= (TIME_GAIN / 4) * lateness;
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
    this.level = energy / fit || level;
    this.fit = fit;
    this.misfit = misfit / (k - from);
    this.stretch = Math.min(Math.max(stretch, -MAX_STRETCH * samplesPerSymbol), MAX_STRETCH * samplesPerSymbol);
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
