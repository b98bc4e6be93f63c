/** Direwolf's test signal, and its own decoder. */
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";

/** 6 dB an octave from 300 Hz up. Each gives a sample from the input, the one before, the last output and the pole. */
export const EMPHASES = {
  flat: (x) => x,
  "pre-emphasised": (x, before, _, pole) => x - pole * before,
  "de-emphasised": (x, _, last, pole) => x + pole * last,
};
const WAV_HEADER = 44;

/** Writes so many frames in rising noise. */
export function writeRamp(path: string, frames: number, rate: number, emphasis: string): void {
  execFileSync("gen_packets", ["-n", String(frames), "-r", String(rate), "-o", path]);
  const file = readFileSync(path);
  const x = new Int16Array(file.buffer, file.byteOffset + WAV_HEADER, (file.length - WAV_HEADER) / 2);
  const y = new Float64Array(x.length);
  for (let n = 1; n < x.length; n++)
    y[n] = EMPHASES[emphasis](x[n], x[n - 1], y[n - 1], Math.exp((-2 * Math.PI * 300) / rate));
  const peak = y.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  if (emphasis !== "flat") x.set(y.map((value) => Math.round((20000 * value) / peak)));
  writeFileSync(path, file);
}

export function framesOfAtest(path: string): number {
  return Number(/(\d+) packets decoded/.exec(execFileSync("atest", [path], { encoding: "utf8" }))[1]);
}
