/**
 * Finds the preamble. Its first symbol has two opposite halves, which gives the time roughly and the carrier's offset but
 * for an even number of carriers (Schmidl and Cox). Both symbols' spectra then confirm it and give that number, and the
 * channel's impulse response gives the time.
 */
import { COMBINE, FrameTransform, kernels } from "../../native/index.ts";
import { Scratch } from "../stream/index.ts";
import type { Layout } from "./layout.ts";

/** The chance that noise or data passes each of the two tests at one try. */
const [ROUGH_CHANCE, FINE_CHANCE] = [1e-4, 1e-5];

export interface Found {
  /** The sample at which the first symbol's transform is to begin. */
  readonly start: number;
  /** The carrier's offset, in turns a sample. */
  readonly step: number;
  readonly snr: number;
  readonly power: number;
}

/** The squared correlation that `count` pairs of noise samples pass with that chance, or `least` if that is more. */
const thresholdOf = (count: number, chance: number, least: number): number =>
  Math.max(1 - chance ** (1 / (count - 1)), least);

export class PreambleFinder {
  /** Samples between the places that it tries, and those that it must see before one. */
  readonly grid: number;
  readonly before: number;
  private readonly native = kernels();
  private readonly ones: Float32Array;
  private readonly forward: FrameTransform;
  private readonly back: FrameTransform;
  private readonly spectra: Float32Array;
  private readonly response: Float32Array;
  private readonly odd: readonly number[];
  private readonly scratch = [0, 1, 2, 3].map(() => new Scratch());
  /** Places on each side that a peak must beat. */
  private readonly around = 4;

  /** `reach` is the largest offset, in carriers. */
  constructor(
    private readonly layout: Layout,
    private readonly prefix: number,
    private readonly reach: number,
  ) {
    const { size } = layout;
    this.grid = Math.ceil(Math.min(size / 16, prefix / 2));
    this.before = this.around * this.grid;
    this.ones = new Float32Array(size / 2 + prefix).fill(1);
    this.forward = new FrameTransform(size);
    this.back = new FrameTransform(size, { inverse: true });
    this.spectra = new Float32Array(4 * size);
    this.response = new Float32Array(2 * size);
    this.odd = layout.active.filter((k) => k & 1).map((k) => layout.binOf(k));
  }

  /** Tries `count` places. x begins `before` samples ahead of the first, which is sample `first` of the stream. */
  scan(x: Float32Array, first: number, count: number, found: (preamble: Found) => void): void {
    const { native, grid, around, ones, scratch } = this;
    const half = this.layout.size / 2;
    const points = count + 2 * around;
    const length = (points - 1) * grid + ones.length;
    const [products, sums] = [scratch[0].take(2 * length), scratch[1].take(2 * points)];
    native.combine(
      products,
      x.subarray(2 * half, 2 * (half + length)),
      x.subarray(0, 2 * length),
      COMBINE.multiplyConjugate,
    );
    native.fir(sums, products, ones, 2, grid);
    const [powers, scores] = [scratch[2].take(half + length), scratch[3].take(points)];
    native.power(powers, x.subarray(0, 2 * powers.length));
    const both = products.subarray(0, length);
    native.combine(both, powers.subarray(0, length), powers.subarray(half), COMBINE.add);
    native.fir(scores, both, ones, 1, grid);
    for (let i = 0; i < points; i++) scores[i] = (4 * (sums[2 * i] ** 2 + sums[2 * i + 1] ** 2)) / scores[i] ** 2 || 0;
    const threshold = thresholdOf(ones.length, ROUGH_CHANCE, 0.05);
    for (let i = around; i < around + count; i++) {
      let peak = scores[i] > threshold;
      for (let apart = 1; peak && apart <= around; apart++)
        peak = scores[i] > scores[i - apart] && scores[i] >= scores[i + apart];
      if (!peak) continue;
      const window = i * grid + (this.prefix >> 1);
      const fine = this.confirm(
        x.subarray(2 * window),
        Math.atan2(-sums[2 * i + 1], -sums[2 * i]) / (2 * Math.PI * half),
      );
      if (fine) found({ ...fine, start: first - this.before + window + fine.start });
    }
  }

  private confirm(x: Float32Array, rough: number): Found | undefined {
    const { spectra, odd, layout } = this;
    const { size, words } = layout;
    const period = size + this.prefix;
    for (const symbol of [0, 1]) {
      const samples = x.subarray(2 * symbol * period, 2 * (symbol * period + size));
      this.native.rotate(
        spectra.subarray(2 * symbol * size, 2 * (symbol + 1) * size),
        samples,
        0,
        -rough,
        symbol * period,
      );
    }
    this.forward.apply(spectra, spectra);
    let best = { shift: 0, score: 0, turns: 0, power: 0 };
    for (let shift = -2 * Math.floor(this.reach / 2); shift <= this.reach; shift += 2) {
      let [re, im, early, late] = [0, 0, 0, 0];
      for (const bin of odd) {
        const a = 2 * ((bin + shift + size) % size);
        const b = a + 2 * size;
        const sign = Math.sign(words[0][bin] * words[1][bin]);
        re += sign * (spectra[b] * spectra[a] + spectra[b + 1] * spectra[a + 1]);
        im += sign * (spectra[b + 1] * spectra[a] - spectra[b] * spectra[a + 1]);
        early += spectra[a] ** 2 + spectra[a + 1] ** 2;
        late += spectra[b] ** 2 + spectra[b + 1] ** 2;
      }
      const score = (re * re + im * im) / (early * late);
      if (score > best.score) best = { shift, score, power: late, turns: Math.atan2(im, re) / (2 * Math.PI) };
    }
    if (best.score < thresholdOf(odd.length, FINE_CHANCE, 0.05)) return undefined;
    const rest = best.turns - (best.shift * period) / size;
    // The score is 1/((1 + 1/2s)(1 + 1/s)) for an SNR s on each carrier.
    const snr = 1 / Math.max(Math.sqrt(0.25 + 2 / best.score) - 1.5, 1e-10);
    const start = this.bestShift(best.shift);
    if (start === undefined) return undefined;
    return { start, step: rough + best.shift / size + (rest - Math.round(rest)) / period, snr, power: best.power };
  }

  /** The samples by which to move the window so that the paths lie in the middle of the prefix. Nothing if they spread as noise does. */
  private bestShift(shift: number): number | undefined {
    const { response, spectra, prefix } = this;
    const { size, words } = this.layout;
    for (let i = 0; i < 2 * size; i++)
      response[i] = spectra[2 * size + ((i + 2 * (shift + size)) % (2 * size))] * words[1][i >> 1];
    this.back.apply(response, response);
    const powerAt = (delay: number): number =>
      response[2 * ((delay + size) % size)] ** 2 + response[2 * ((delay + size) % size) + 1] ** 2;
    const reach = Math.min(prefix + this.before, (size - prefix) >> 1);
    let sum = 0;
    for (let delay = -reach - 1; delay < prefix - reach; delay++) sum += powerAt(delay);
    const held = Array.from({ length: 2 * reach + 1 }, (_, i) => {
      sum += powerAt(i - reach + prefix) - powerAt(i - reach - 1);
      return sum;
    });
    const most = Math.max(...held);
    const share = most / response.reduce((total, part) => total + part * part, 0);
    const ofNoise = (prefix + 1) / size;
    if (!(share > ofNoise + (1 - ofNoise) * Math.min(2.75 / Math.sqrt(this.layout.active.length), 0.6)))
      return undefined;
    const enough = 0.97 * most;
    const within = (energy: number): boolean => energy >= enough;
    return ((held.findIndex(within) + held.findLastIndex(within)) >> 1) - reach;
  }
}
