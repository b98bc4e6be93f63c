import { gaussians, randomBits } from "../../support/signals.ts";

/** Random PSK points of amplitude 1, on a carrier of `step` turns a sample, with noise of RMS amplitude `noise`. */
export function psk(count, order, { step = 0, phase = 0, noise = 0 } = {}) {
  const bits = randomBits(3 * count);
  const angle = (n) => {
    const point = (bits[3 * n] + 2 * bits[3 * n + 1] + 4 * bits[3 * n + 2]) % order;
    return (Math.PI * (2 * point + (order > 2 ? 1 : 0))) / order + phase + 2 * Math.PI * step * n;
  };
  return gaussians(2 * count, 2, noise * Math.SQRT1_2).map(
    (value, i) => value + (i % 2 ? Math.sin : Math.cos)(angle(i >> 1)),
  );
}

/** Symbols as raised-cosine pulses with a roll-off of 0.35. Symbol k peaks at sample start + k·period. */
export function pulses(symbols, width, period, start) {
  const sinc = (t) => (t === 0 ? 1 : Math.sin(Math.PI * t) / (Math.PI * t));
  const pulse = (t) => sinc(t) * (Math.PI / 4) * (sinc(0.35 * t + 0.5) + sinc(0.35 * t - 0.5));
  return Float32Array.from({ length: width * Math.floor((symbols.length / width) * period) }, (_, i) => {
    const t = (Math.floor(i / width) - start) / period;
    let sum = 0;
    for (let k = Math.round(t) - 6; k <= t + 6; k++) sum += (symbols[k * width + (i % width)] ?? 0) * pulse(t - k);
    return sum;
  });
}
