import { Random } from "../../core/index.ts";

/** Gaussian floats; `2 * n` of them are n complex samples. */
export function gaussians(count: number, seed = 1, sigma = 1): Float32Array {
  const random = Random.fromSeed(seed);
  return Float32Array.from({ length: count }, () => sigma * random.gaussian());
}

export function randomBits(count: number, seed = 1): Uint8Array {
  const random = Random.fromSeed(seed);
  return Uint8Array.from({ length: count }, () => random.uint32() & 1);
}

/** `step` is in turns a sample. */
export function tone(count: number, step: number, amplitude = 1, phase = 0): Float32Array {
  const part = (i: number) => (i % 2 ? Math.sin : Math.cos)(phase + 2 * Math.PI * step * (i >> 1));
  return Float32Array.from({ length: 2 * count }, (_, i) => amplitude * part(i));
}

/** The largest difference; Infinity if the lengths differ, and NaN if a value is. */
export function maxError(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let worst = a.length === b.length ? 0 : Number.POSITIVE_INFINITY;
  for (let i = 0; i < Math.min(a.length, b.length); i++) worst = Math.max(worst, Math.abs(a[i] - b[i]));
  return worst;
}

export const mean = (values: readonly number[]): number => values.reduce((sum, x) => sum + x, 0) / values.length;

export function deviation(values: readonly number[]): number {
  const centre = mean(values);
  return Math.sqrt(mean(values.map((x) => (x - centre) ** 2)));
}

/** The amplitude of a real signal's tone of `step` turns a sample. */
export function amplitudeAt(x: ArrayLike<number>, step: number): number {
  const part = (wave) => Array.from(x).reduce((sum, value, n) => sum + value * wave(2 * Math.PI * step * n), 0);
  return (2 * Math.hypot(part(Math.cos), part(Math.sin))) / x.length;
}
