/**
 * Coherent detection of GMSK. By Laurent's expansion the signal is nearly Σ c[k]·j^k·C0(t − k), with c[k] = ±1 and
 * bit k = c[k]·c[k − 1]. Behind a filter matched to C0, and turned back by j^k, symbol k is
 *   z[k] = c[k] − h2·(c[k − 2] + c[k + 2]) + j·h1·(c[k + 1] − c[k − 1]),
 * where h is the autocorrelation of C0. What else the imaginary part holds measures both errors at once: a phase error
 * adds a multiple of c[k], and a timing error a multiple of c[k − 1] + c[k + 1].
 */
import { GMSK_LOOPS as AT, GMSK_PHASES, kernels } from "../../../native/index.ts";
import type { PhasePulse } from "../pulse.ts";

/** A bit comes out this many symbols after its own. */
export const DECISION_DELAY = 2;
/** The clock error that is followed even where none is searched for. */
const LEAST_SLACK = 0.01;
/** Noise bandwidths of the two second-order loops, as fractions of the symbol rate. */
const CARRIER_BANDWIDTH = 0.012;
const CLOCK_BANDWIDTH = 0.004;

export class GmskDetector {
  /** The instant of the next symbol, in samples. */
  position = 0;
  /** What the carrier gains a symbol, in radians. */
  frequency = 0;
  /** What that gains a symbol by itself. */
  ramp = 0;
  /** Samples from one symbol to the next. */
  period = 0;
  /** The signal's amplitude. */
  level = 0;
  /** The last call's mean |Re z|. Of two ways to synchronise to the same samples, the likelier gives more. */
  fit = 0;
  /** The last call's mean square error over the level's square: N0/2Eb when locked, and above 0.3 when not. */
  misfit = 0;
  private readonly native = kernels();
  private readonly bank: Float32Array;
  private readonly loops = new Float64Array(Object.keys(AT).length);

  constructor(
    pulse: PhasePulse,
    private readonly samplesPerSymbol: number,
    private readonly maxError = 0,
  ) {
    const overlap = (lag: number): number => {
      let sum = 0;
      for (let t = -pulse.span; t < pulse.span; t += 1 / 16) sum += pulse.laurent(t) * pulse.laurent(t + lag);
      return sum / 16;
    };
    const energy = overlap(0);
    const slope = (overlap(0.95) - overlap(1.05)) / (0.1 * energy);
    const { loops } = this;
    loops[AT.h1] = overlap(1) / energy;
    loops[AT.h2] = overlap(2) / energy;
    // Critically damped: a noise bandwidth B needs a gain of 3.2·B, and 0.8·B of each correction is made to last.
    loops[AT.phaseGain] = 3.2 * CARRIER_BANDWIDTH;
    loops[AT.frequencyShare] = 0.8 * CARRIER_BANDWIDTH;
    loops[AT.timeGain] = (3.2 * CLOCK_BANDWIDTH * samplesPerSymbol) / (2 * slope);
    loops[AT.periodShare] = 0.8 * CLOCK_BANDWIDTH;

    const length = 2 * Math.ceil((Math.max(pulse.span - 1, 2) * samplesPerSymbol) / 2);
    this.bank = Float32Array.from({ length: 2 * GMSK_PHASES * length }, (_, i) => {
      const offset = ((i >> 1) % length) - (length / 2 - 1) - (Math.floor(i / (2 * length)) + 0.5) / GMSK_PHASES;
      return pulse.laurent(offset / samplesPerSymbol) / (energy * samplesPerSymbol);
    });
  }

  /** Starts afresh at a symbol that lies at `position` and has this phase and amplitude. */
  reset(position: number, phase: number, amplitude: number): void {
    this.position = position;
    this.frequency = this.ramp = 0;
    this.period = this.samplesPerSymbol;
    this.level = amplitude;
    this.loops.fill(0, AT.position);
    this.loops[AT.turnRe] = Math.cos(phase);
    this.loops[AT.turnIm] = -Math.sin(phase);
  }

  /** Writes bits `from` to `to`, but only of symbols before `end` that `x` holds whole. Returns where it stopped. */
  detect(
    x: Float32Array,
    bits: Uint8Array,
    from: number,
    to: number,
    end: number = x.length,
    symbols?: Float32Array,
  ): number {
    const { loops, samplesPerSymbol } = this;
    loops[AT.position] = this.position;
    loops[AT.frequency] = this.frequency;
    loops[AT.ramp] = this.ramp;
    loops[AT.period] = this.period;
    loops[AT.level] = this.level;
    const reached = this.native.detectGmsk(bits, from, to, x, this.bank, end, loops, symbols);
    const slack = Math.max(this.maxError, LEAST_SLACK) * samplesPerSymbol;
    this.position = loops[AT.position];
    this.frequency = loops[AT.frequency];
    this.period = Math.min(Math.max(loops[AT.period], samplesPerSymbol - slack), samplesPerSymbol + slack);
    // Weighted by magnitude, so that silence in part of the call does not lower it.
    this.level = loops[AT.energy] / loops[AT.fit] || this.level;
    this.fit = loops[AT.fit] / Math.max(reached - from, 1);
    this.misfit = loops[AT.misfit] / (reached - from);
    return reached;
  }
}
