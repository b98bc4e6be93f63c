import { sinc } from "../filter/index.ts";
import type { Layout } from "./layout.ts";

/** Carriers whose measurements go into each one's estimate. */
const NEIGHBOURS = 13;
/** The noise that the filters are made for. It is low, so that they add little error of their own. */
const NOISE = 1e-3;
/** Samples by which paths may lie outside the prefix, as the skirts of filters do. */
const MARGIN = 1;

/** Solves rows·x = their last column, by elimination. The matrix is positive definite, so it needs no pivoting. */
function solve(rows: number[][]): number[] {
  for (const [i, row] of rows.entries()) {
    const pivot = row[i];
    for (let j = 0; j < row.length; j++) row[j] /= pivot;
    for (const other of rows) {
      const factor = other === row ? 0 : other[i];
      for (let j = 0; j < row.length; j++) other[j] -= factor * row[j];
    }
  }
  return rows.map((row) => row[row.length - 1]);
}

/** Takes the noise out of a channel's measured response, by Wiener filters for paths anywhere within the prefix. */
export class Smoother {
  private readonly firsts: Int32Array;
  private readonly span: number;
  private readonly taps: Float32Array;

  /** `noises` has the relative noise power of each active carrier's measurement. */
  constructor({ active, size }: Layout, prefix: number, noises: readonly number[]) {
    const span = Math.min(NEIGHBOURS, active.length);
    this.span = span;
    this.firsts = Int32Array.from(active, (_, i) => Math.min(Math.max(i - (span >> 1), 0), active.length - span));
    const alike = (apart: number): number => sinc((apart * (prefix + 2 * MARGIN)) / size);
    const taps = active.flatMap((carrier, i) => {
      const first = this.firsts[i];
      const near = active.slice(first, first + span);
      const weights = solve(
        near.map((a, r) => [
          ...near.map((b) => alike(a - b) + (a === b ? NOISE * noises[first + r] : 0)),
          alike(a - carrier),
        ]),
      );
      // The paths lie about the middle of the prefix, not about zero.
      const angles = near.map((other) => (Math.PI * prefix * (other - carrier)) / size);
      return weights.flatMap((weight, r) => [weight * Math.cos(angles[r]), weight * Math.sin(angles[r])]);
    });
    this.taps = Float32Array.from(taps);
  }

  /** Both have a complex value for each active carrier. */
  apply(smooth: Float64Array, measured: Float64Array): void {
    const { firsts, span, taps } = this;
    for (let i = 0, t = 0; i < firsts.length; i++) {
      let re = 0;
      let im = 0;
      for (let at = 2 * firsts[i], end = at + 2 * span; at < end; at += 2, t += 2) {
        re += measured[at] * taps[t] - measured[at + 1] * taps[t + 1];
        im += measured[at] * taps[t + 1] + measured[at + 1] * taps[t];
      }
      smooth[2 * i] = re;
      smooth[2 * i + 1] = im;
    }
  }
}
