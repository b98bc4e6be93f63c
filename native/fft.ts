/** The forward FFT in natural order, on the kernel that long filters use. */
import { alignedFloats, kernels } from "./kernels.ts";

/** The kernel's smallest size. A shorter input is padded, and every few bins are taken. */
const LEAST_SIZE = 64;
/** A float32 phase tells this many bins apart with a wide margin. */
const RESOLVED_BINS = 4096;

/** For each power of two h below `size`: from 2h on, the real and then the imaginary parts of exp(−jπ·i/h). */
export function twiddlesOf(size: number): Float32Array {
  const table = alignedFloats(2 * size);
  for (let half = 1; half < size; half *= 2) {
    for (let i = 0; i < half; i++) {
      table[2 * half + i] = Math.cos((Math.PI * i) / half);
      table[3 * half + i] = -Math.sin((Math.PI * i) / half);
    }
  }
  return table;
}

export class Fft {
  private readonly native = kernels();
  readonly twiddles: Float32Array;
  private readonly padded: Float32Array;
  private readonly scrambled: Float32Array;
  /** Where the kernel leaves each bin, which depends on the instruction set. */
  readonly places: Int32Array;

  /** `size` is a power of two. */
  constructor(readonly size: number) {
    const length = Math.max(size, LEAST_SIZE);
    this.twiddles = twiddlesOf(length);
    this.padded = alignedFloats(2 * length);
    this.scrambled = alignedFloats(2 * length);
    this.places = new Int32Array(size);
    // An impulse at sample m gives bin k a phase of −k·m/length turns. One tells k roughly, and another its low bits.
    const modulus = Math.min(length, RESOLVED_BINS);
    const [rough, fine] = [this.phasesOfImpulse(1), this.phasesOfImpulse(length / modulus)];
    for (let place = 0; place < length; place++) {
      const low = Math.round(-fine[place] * modulus);
      const bin = (low + modulus * Math.round((-rough[place] * length - low) / modulus)) & (length - 1);
      if (bin % (length / size) === 0) this.places[bin / (length / size)] = place;
    }
  }

  /** out[k] = Σ x[n]·exp(−j2π·k·n/size), both interleaved. A shorter `x` is padded with zeros. `out` may be `x`. */
  transform(out: Float32Array | Float64Array, x: ArrayLike<number>): void {
    const { padded, scrambled, places } = this;
    padded.fill(0, x.length).set(x);
    this.native.transform(scrambled, padded, this.twiddles);
    const imaginary = scrambled.length / 2;
    for (let k = 0; k < places.length; k++) {
      out[2 * k] = scrambled[places[k]];
      out[2 * k + 1] = scrambled[imaginary + places[k]];
    }
  }

  /** In turns, in the kernel's order. */
  private phasesOfImpulse(sample: number): Float32Array {
    const { padded, scrambled } = this;
    padded.fill(0)[2 * sample] = 1;
    this.native.transform(scrambled, padded, this.twiddles);
    const length = scrambled.length / 2;
    return scrambled.subarray(0, length).map((re, i) => Math.atan2(scrambled[length + i], re) / (2 * Math.PI));
  }
}

/** A table with fewer rows than this would leave most lanes empty. */
const LEAST_ROWS = 12;

/** The rows of the squarest table that a frame fills, or 1. */
function rowsOf(size: number): number {
  let rows = Math.floor(Math.sqrt(size));
  while (size % rows !== 0) rows--;
  return rows < LEAST_ROWS ? 1 : rows;
}

/** exp(−j2π·t/size) for each t, and then for t = row·column in each cell of the table, if there is one. */
function turnsOf(size: number, rows: number): Float32Array {
  const columns = size / rows;
  return Float32Array.from({ length: (rows > 1 ? 4 : 2) * size }, (_, i) => {
    const cell = (i >> 1) - size;
    const t = cell < 0 ? i >> 1 : Math.floor(cell / columns) * (cell % columns);
    return (i & 1 ? Math.sin : Math.cos)((-2 * Math.PI * t) / size);
  });
}

export interface FrameOptions {
  readonly inverse?: boolean;
  /** The weight of each input sample. */
  readonly window?: ArrayLike<number>;
  /** The output begins with this bin or sample. */
  readonly first?: number;
}

/** Transforms frames of any size, one after another, with no scaling in either direction. */
export class FrameTransform {
  private readonly native = kernels();
  private readonly window: Float32Array;
  private readonly twiddles: Float32Array;
  private readonly places: Int32Array;
  private readonly scratch: Float32Array;
  private readonly rows: number;

  constructor(size: number, { inverse = false, window, first = 0 }: FrameOptions = {}) {
    const fft = size >= LEAST_SIZE && (size & (size - 1)) === 0 ? new Fft(size) : undefined;
    this.rows = fft ? 1 : rowsOf(size);
    this.twiddles = fft?.twiddles ?? turnsOf(size, this.rows);
    this.window = alignedFloats(size).fill(1);
    if (window) this.window.set(window);
    this.places = Int32Array.from({ length: size }, (_, k) => {
      const bin = (inverse ? 2 * size - k - first : k + first) % size;
      return fft?.places[bin] ?? bin;
    });
    this.scratch = alignedFloats((fft ? 4 : 68) * size);
  }

  /** `out` may be `x`. */
  apply(out: Float32Array, x: Float32Array): void {
    this.native.transformFrames(out, x, this.window, this.twiddles, this.places, this.scratch, this.rows);
  }
}
