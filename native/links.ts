/** The kernels of receivers and codes. kernels/links/state.h has the same layouts. */
import { numbered } from "./items.ts";

export const CLOCK = { rows: 128, half: 4, group: 4, lanes: [16, 64, 256], size: 59 } as const;
// biome-ignore format: one line for each kind
export const CLOCK_LOOP = numbered(
  "period", "maxError", "gardner", "slope", "proportional", "integral", "startup",
  "whole", "fraction", "lateness", "stretch", "centre", "beforeRe", "beforeIm", "level", "seen",
  "age", "sinceMove", "patience", "locked", "lockAge", "jump", "slot", "lastMean", "usualMean", "thresholds",
);
// biome-ignore format: one line for each kind
export const EQUALISER_LOOP = numbered(
  "step", "blindStep", "trainedStep", "proportional", "integral", "maxFrequency", "switches",
  "scale", "modulus", "flat", "fourthRe", "fourthIm", "asideRe", "asideIm",
  "directed", "turnRe", "turnIm", "frequency", "power", "recent", "seen", "miss", "missAside", "fresh",
);

export interface LinkKernels {
  /** The number of the point nearest to each real (width 1) or complex (2) symbol. */
  nearest(out: Uint8Array, x: Float32Array, points: Float32Array, width: number): void;
  /** For each symbol's bits, the top one first: scale·(d₀² − d₁²), the distances being to the nearest point with that bit. */
  softBits(out: Float32Array, x: Float32Array, points: Float32Array, width: number, bits: number, scale: number): void;
  /**
   * Moves the metrics on by the soft bits, and writes each step's decisions from row `first` on: a bit for each state,
   * in two words or more. Gives what it took off all the metrics to keep them small.
   */
  viterbi(decisions: Int32Array, soft: Float32Array, signs: Float32Array, metrics: Float32Array, first: number): number;
  /** Follows the first `steps` rows of decisions back from `state`, and fills `bits` with those of the earliest steps. */
  traceBack(bits: Uint8Array, decisions: Int32Array, states: number, steps: number, state: number): void;
  /**
   * Shifts x and then `zeros` into a register of 9 bits, and gives its last `state`. For each step of a period, `counts`
   * has the bits to write, and the table 8 bytes for each state. Bytes of `out` past those may be overwritten.
   */
  encodeBits(
    out: Uint8Array,
    x: Uint8Array,
    table: Uint8Array,
    counts: Uint8Array,
    zeros: number,
    state: number,
  ): number;
  /** The remainder of x·z^out.length by a polynomial, whose 256 multiples the table holds, each padded to whole words of 8. */
  divideBytes(out: Uint8Array, x: Uint8Array, table: Uint8Array): void;
  /** out[k] = Σ terms[i]·α^(i·(first + k·step)) over the first `count`, in GF(256) with these powers and logarithms of α. */
  evaluateBytes(
    out: Uint8Array,
    terms: Uint8Array,
    power: Uint8Array,
    log: Uint8Array,
    count: number,
    first: number,
    step: number,
  ): void;
  /**
   * Takes up to `room` symbols that lie before sample `end`, each as `outputs` samples, and says how many. x[0] is sample
   * `origin`, and `places` gets where each symbol lay. `loop` is laid out as CLOCK_LOOP.
   */
  recoverClock(
    out: Float32Array,
    places: Float64Array,
    x: Float32Array,
    bank: Float32Array,
    resonators: Float32Array,
    loop: Float64Array,
    outputs: number,
    room: number,
    origin: number,
    end: number,
  ): number;
  /**
   * Fills `out` with symbols, `stride` samples of x apart, and says how many: fewer if the level has jumped. The first are
   * known to be `training`. `weights` holds `taps` forward taps, the feedback taps, and as many decisions.
   */
  equalise(
    out: Float32Array,
    x: Float32Array,
    weights: Float32Array,
    points: Float32Array,
    training: Float32Array,
    loop: Float64Array,
    taps: number,
    stride: number,
  ): number;
}
