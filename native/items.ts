/** The kernels on elements, bytes and frames. */
type Items = Float32Array | Uint8Array | Int8Array | Int16Array | Int32Array;

/** Each name's place in its list. */
export function numbered<const K extends string>(...names: K[]): Readonly<Record<K, number>> {
  return Object.fromEntries(names.map((name, i) => [name, i])) as Record<K, number>;
}

/** `limit` keeps to a…b. `offset` adds, and `weigh` multiplies by, a and b in turn. The last two take complex samples. */
export const MAP = numbered("absolute", "square", "root", "limit", "offset", "weigh", "magnitude", "phase");
// biome-ignore format: a list of words
export const COMBINE = numbered("add", "subtract", "multiply", "divide", "maximum", "minimum", "multiplyComplex", "multiplyConjugate", "divideComplex");
export const LOGIC = numbered("and", "or", "xor");
// biome-ignore format: a list of words
export const ELEMENTARY = numbered("sqrt", "exp", "ln", "log10", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "pow");

export interface ItemKernels {
  /** Applies one of MAP to each element. */
  map(out: Float32Array, x: Float32Array, op: number, a: number, b: number): void;
  /** Applies one of ELEMENTARY to real (width 1) or complex (2) samples. Only `pow` uses the exponent. */
  elementary(out: Float32Array, x: Float32Array, width: number, op: number, exponent: number): void;
  /** out = a ∘ b, for one of COMBINE. */
  combine(out: Float32Array, a: Float32Array, b: Float32Array, op: number): void;
  /** out[n] = magnitudes[n]·exp(j·angles[n]) */
  fromPolar(out: Float32Array, magnitudes: Float32Array, angles: Float32Array): void;
  allFinite(x: Float32Array): boolean;
  /**
   * Copies the same runs of bytes within each of `groups`, which lie a stride apart. A run is three numbers: where to,
   * where from, or −1 for zeros, and how many.
   */
  move(out: Items, x: Items, runs: Int32Array, outStride: number, inStride: number, groups: number): void;
  /** Writes, for each byte of x, its entry among the table's 256. */
  lookUp(out: Items, x: Uint8Array, table: Items): void;
  /** Fills each byte of `out` with the next `bits` of x, the first of them at the top unless `lowFirst` is 1. */
  packBits(out: Uint8Array, x: Uint8Array, bits: number, lowFirst: number): void;
  /** out = a ∘ b bit by bit, for one of LOGIC. */
  logic(out: Items, a: Items, b: Items, op: number): void;
  /** out = scale·x + offset. An integer is limited to least…most and rounded, with halves going up and NaN to 0. */
  convert(out: Items, x: Items, scale: number, offset: number, least: number, most: number): void;
  /** The FFT of each frame of x times the window. `FrameTransform` makes the tables. */
  transformFrames(
    out: Float32Array,
    x: Float32Array,
    window: Float32Array,
    twiddles: Float32Array,
    places: Int32Array,
    scratch: Float32Array,
    rows: number,
  ): void;
  /** out[m·size + i] = Σ taps[r·size + i]·x[m·hop + r·size + i] over r, all counted in floats. */
  foldFrames(out: Float32Array, x: Float32Array, taps: Float32Array, size: number, hop: number): void;
  /** The sum of each frame of `length` real (width 1) or complex (2) samples. */
  sumFrames(out: Float32Array, x: Float32Array, length: number, width: number): void;
  /** The largest value of each real frame and its first place, or with a sign of −1 the smallest. */
  peakFrames(values: Float32Array, places: Int32Array, x: Float32Array, length: number, sign: number): void;
}
