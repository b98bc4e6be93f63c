import { array, type Complex, complex, type Param } from "../../core/index.ts";
import { kernels } from "../../native/index.ts";

export const MAX_TAPS = 2 ** 16;

export function tapsParam(description: string, fallback?: readonly Complex[]): Param<readonly Complex[]> {
  return array(complex(), { minItems: 1, maxItems: MAX_TAPS, description, ...(fallback && { default: fallback }) });
}

/** The centre of the taps' energy: the group delay, for symmetric taps. */
export function centreOf(taps: readonly Complex[]): number {
  const energies = taps.map(({ re, im }) => re * re + im * im);
  const total = energies.reduce((sum, energy) => sum + energy, 0);
  return Number((energies.reduce((sum, energy, j) => sum + j * energy, 0) / (total || 1)).toFixed(6));
}

/** y[k] = Σ taps[j]·x[k·decimation − j], by the kernel that suits the taps. */
export class Convolver {
  /** Earlier samples that each input must begin with. */
  readonly history: number;
  /** In input samples. */
  readonly delay: number;
  private readonly native = kernels();
  private readonly isComplex: boolean;
  private readonly reversed: Float32Array;

  constructor(
    taps: readonly Complex[],
    private readonly width: 1 | 2,
    private readonly decimation = 1,
  ) {
    this.history = taps.length - 1;
    this.isComplex = taps.some(({ im }) => im !== 0);
    this.reversed = Float32Array.from(taps.toReversed().flatMap(({ re, im }) => (this.isComplex ? [re, im] : [re])));
    this.delay = centreOf(taps);
  }

  apply(y: Float32Array, x: Float32Array): void {
    if (this.isComplex) this.native.firComplex(y, x, this.reversed, this.decimation);
    else this.native.fir(y, x, this.reversed, this.width, this.decimation);
  }
}
