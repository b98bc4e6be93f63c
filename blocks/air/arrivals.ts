import { kernels } from "../../native/index.ts";
import type { BurstSpectrum } from "../burst/index.ts";
import type { Path } from "./path.ts";

export type Truth = {
  /** The amplitude of the sum, were all its parts in phase. */
  readonly ideal: number;
  readonly senders: number;
  readonly amplitude?: number;
  readonly phasors?: Readonly<Record<string, readonly [number, number]>>;
};

const total = (values: readonly number[]): number => values.reduce((sum, x) => sum + x, 0);

/** Takes apart what several paths bring to one window of samples. */
export class Arrivals {
  private readonly native = kernels();
  private readonly product = new Float64Array(2);
  private one = new Float32Array(0);
  private all = new Float32Array(0);

  constructor(private readonly paths: readonly Path[]) {}

  /** By each path's RMS amplitude, and its phase against the sum. */
  whole(start: number, length: number, withPhasors: boolean): Truth {
    const { product } = this;
    const all = withPhasors ? this.sum(start, length) : undefined;
    const scale = (all && length * this.rms(all)) || 1;
    const phasors: Record<string, [number, number]> = {};
    const amplitudes = this.each(start, length, (x, { route }) => {
      if (all) {
        this.native.correlate(product, x, all);
        phasors[route.from] = [product[0] / scale, product[1] / scale];
      }
      return this.rms(x);
    });
    return { ideal: total(amplitudes), senders: amplitudes.filter(Boolean).length, ...(all && { phasors }) };
  }

  /** By the magnitude of the spectrum, averaged over frequency. A flat spectrum gives the RMS amplitude. */
  byFrequency(start: number, length: number, spectrum: BurstSpectrum): Truth {
    const magnitude = (x: Float32Array): number => {
      const bins = spectrum.of(x);
      return bins.reduce((sum, power) => sum + Math.sqrt(power), 0) / Math.sqrt(bins.length);
    };
    const amplitudes = this.each(start, length, magnitude);
    const amplitude = magnitude(this.sum(start, length));
    return { amplitude, ideal: total(amplitudes), senders: amplitudes.filter(Boolean).length };
  }

  private each(start: number, length: number, measure: (x: Float32Array, path: Path) => number): number[] {
    if (this.one.length !== 2 * length) this.one = new Float32Array(2 * length);
    return this.paths.map((path) => {
      path.addTo(this.one.fill(0), start);
      return measure(this.one, path);
    });
  }

  private sum(start: number, length: number): Float32Array {
    this.all = this.all.length === 2 * length ? this.all.fill(0) : new Float32Array(2 * length);
    for (const path of this.paths) path.addTo(this.all, start);
    return this.all;
  }

  private rms(x: Float32Array): number {
    this.native.correlate(this.product, x, x);
    return Math.sqrt(this.product[0] / (x.length / 2));
  }
}
