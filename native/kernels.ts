/** The SIMD kernels. Complex arrays are interleaved, and a sample's result never depends on where a call begins. */
import { kernelAddon } from "./build.ts";
import type { ItemKernels } from "./items.ts";
import type { LinkKernels } from "./links.ts";
import { loadAddon } from "./load.ts";

/** Samples in a cell of `moments`. */
export const CELL = 16;

export const GMSK_PHASES = 32;
/** Where `detectGmsk` keeps its settings, its state, and the sums of the last call. */
// biome-ignore format: one line for each kind
export const GMSK_LOOPS = {
  h1: 0, h2: 1, phaseGain: 2, frequencyShare: 3, timeGain: 4, periodShare: 5, level: 6,
  position: 7, period: 8, frequency: 9, turnRe: 10, turnIm: 11, re1: 12, re2: 13, im1: 14, decided: 15, before: 16,
  fit: 17, energy: 18, misfit: 19, ramp: 20,
} as const;

/** Cells that `trackFloor` averages the floor over. */
export const FLOOR_MEMORY = 128;
/** The layout of its state. FLOOR_MEMORY `powers` follow the numbers, and then three for each cell of the window. */
// biome-ignore format: one line for each kind
export const FLOOR_TRACK = {
  threshold: 0, floor: 1, dcRe: 2, dcIm: 3, learnt: 4, age: 5, slot: 6, filled: 7, sum: 8, changed: 9,
  powers: 10, recent: 10 + FLOOR_MEMORY,
} as const;

/** Where an output has the size of the input, it may be the same array. A wrong type or length throws. */
export interface Kernels extends ItemKernels, LinkKernels {
  /** Fills `out` from the integers at the start of `bytes`, full scale as ±1. Kinds: 0 int16, 1 int8, 2 uint8. */
  widen(out: Float32Array, bytes: Uint8Array, kind: number): void;
  /** The reverse, rounding halves to even and NaN to zero. Gives the number of values beyond ±1. */
  narrow(bytes: Uint8Array, x: Float32Array, kind: number): number;
  /** out = factor · x, real or complex. */
  gain(out: Float32Array, x: Float32Array, factor: number): void;
  /** out = (re + j·im) · x */
  scale(out: Float32Array, x: Float32Array, re: number, im: number): void;
  /** sum += (re + j·im) · x */
  mix(sum: Float32Array, x: Float32Array, re: number, im: number): void;
  /** out[n] = x[n] · exp(j2π(turns + step·(index + n))), with the phase kept in 64-bit integers. */
  rotate(out: Float32Array, x: Float32Array, turns: number, step: number, index: number): void;
  /** Rotates x in place, span after span. Each has four numbers: its samples, and `rotate`'s turns, step and index. */
  rotateSpans(x: Float32Array, spans: Float64Array): void;
  /** out[n] = exp(j2π·turns[n]) */
  polar(out: Float32Array, turns: Float32Array): void;
  /** out = x + samples `index` onwards of the key's complex Gaussian noise. */
  noise(out: Float32Array, x: Float32Array | null, key0: number, key1: number, index: number, rms: number): void;
  /** out[n] = |x[n]|² */
  power(out: Float32Array, x: Float32Array): void;
  /** For each CELL samples, three outputs: the mean's two parts, and the power about the mean. */
  moments(out: Float32Array, x: Float32Array): void;
  /** The position of the first number, from `from` on, that is not zero; or the array's length. */
  zeros(x: Float32Array, from: number): number;
  /**
   * Slides a window over cells `from` to `to` of `moments`, and averages those that leave it into the floor and the DC
   * offset. It stops after a cell with which the window's power has `changed` to above `threshold` times the floor or
   * below half of it, or before a later one that is flat or not finite. Returns where it stopped.
   */
  trackFloor(state: Float64Array, cells: Float32Array, from: number, to: number): number;
  /** out = Σ a[n]·conj(b[n]). Its rounding depends on where the arrays begin, so give it whole bursts. */
  correlate(out: Float64Array, a: Float32Array, b: Float32Array): void;
  /** out[n] = gain · arg(x[n+1]·conj(x[n])) */
  discriminate(out: Float32Array, x: Float32Array, gain: number): void;
  /** out[k] = Σ reversed[j]·x[k·decimation + j], with real taps, on real (width 1) or complex (2) samples. */
  fir(out: Float32Array, x: Float32Array, reversed: Float32Array, width: 1 | 2, decimation: number): void;
  /** The same with complex taps on complex samples. */
  firComplex(out: Float32Array, x: Float32Array, reversed: Float32Array, decimation: number): void;
  /**
   * Σ a[j]·out[n − j] = Σ b[j]·x[n − j], with a[0] = 1. The state is as long for each part of a sample, and ends in a
   * zero. False if an output overflowed.
   */
  recurse(
    out: Float32Array,
    x: Float32Array,
    b: Float64Array,
    a: Float64Array,
    state: Float64Array,
    width: number,
  ): boolean;
  /** The FFT of x for `addTail`: the real and then the imaginary parts, in an order of its own. `out` is not `x`. */
  transform(out: Float32Array, x: Float32Array, twiddles: Float32Array): void;
  /**
   * Adds what a filter's taps from number `block` on give to the outputs of the last samples of x, the first of which
   * is sample `index` of its stream. `response` holds their transforms; `state` is as long, and 6 blocks more.
   */
  addTail(
    out: Float32Array,
    x: Float32Array,
    response: Float32Array,
    twiddles: Float32Array,
    state: Float32Array,
    block: number,
    width: 1 | 2,
    decimation: number,
    index: number,
  ): void;
  /**
   * Correlates at `count` shifts s = first, first + step, ...: the `transform` of conj(spectrum[s + k])·reference[k].
   * `best` gets the greatest power times `mask`, its shift, and its place in the transform's order, which is the mask's
   * too. `spectrum` and `reference` hold their real and then their imaginary parts.
   */
  searchCarriers(
    best: Float64Array,
    spectrum: Float32Array,
    reference: Float32Array,
    mask: Float32Array,
    twiddles: Float32Array,
    scratch: Float32Array,
    first: number,
    step: number,
    count: number,
  ): void;
  /** The bytes by which the array begins after a cache line does. */
  misalignment(x: Uint8Array): number;
  /**
   * out[k] = Σ taps[j]·x[⌊p⌋ + j] at p = (start + k·step)/modulus. The bank holds rows + 1 rows of taps, for the
   * fractions 0, 1/rows, ..., 1 of p; between two rows the taps are interpolated.
   */
  resample(
    out: Float32Array,
    x: Float32Array,
    bank: Float32Array,
    rows: number,
    width: 1 | 2,
    start: number,
    step: number,
    modulus: number,
  ): void;
  /**
   * Detects GMSK coherently into bits `from` to `to`, stopping at the sample `end` or where `x` does. Returns where it
   * stopped. The bank holds GMSK_PHASES filters, each tap written twice; `loops` is laid out as GMSK_LOOPS.
   */
  detectGmsk(
    bits: Uint8Array,
    from: number,
    to: number,
    x: Float32Array,
    bank: Float32Array,
    end: number,
    loops: Float64Array,
    symbols?: Float32Array,
  ): number;
}

let sets: Readonly<Record<string, Kernels>> | undefined;

/** The kernels of each instruction set this machine has, the fastest first. */
export function kernelSets(): Readonly<Record<string, Kernels>> {
  sets ??= loadAddon<Record<string, Kernels>>(kernelAddon(), "the SIMD kernels");
  return sets;
}

/** The fastest instruction set, unless IQFLOW_ISA names another. */
export function instructionSet(): string {
  const names = Object.keys(kernelSets());
  const wanted = process.env.IQFLOW_ISA || names[0];
  if (!names.includes(wanted)) throw new Error(`IQFLOW_ISA is "${wanted}", but this machine has: ${names.join(", ")}.`);
  return wanted;
}

/** Call it in a block's `create`, so that checking a graph loads no addon. */
export function kernels(): Kernels {
  return kernelSets()[instructionSet()];
}

const CACHE_LINE = 64;

/** Zeros that begin on a cache line, where kernels run up to twice as fast. Before a kernel is loaded, anywhere. */
export function alignedBytes(length: number): Uint8Array {
  // A view of an explicit buffer is never on the JavaScript heap, so it does not move.
  const bytes = new Uint8Array(new ArrayBuffer(length + CACHE_LINE));
  const start = sets ? CACHE_LINE - kernels().misalignment(bytes) : 0;
  return bytes.subarray(start, start + length);
}

export function alignedFloats(length: number): Float32Array {
  const { buffer, byteOffset } = alignedBytes(4 * length);
  return new Float32Array(buffer, byteOffset, length);
}
