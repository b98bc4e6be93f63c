/** Bursts from a transmitter whose clock is off, and how soon a demodulator reads them. */
import { runBlock } from "../../../core/entry/testing.ts";
import { gaussians, randomBits } from "../../support/signals.ts";

export const MODEMS = {
  fsk: { samples_per_symbol: 8, deviation: 500 },
  gmsk: { samples_per_symbol: 8 },
  bpsk: { samples_per_symbol: 8 },
  qpsk: { samples_per_symbol: 8 },
};
const BAUD = 1200;
const LENGTH = 900;

/** What each modulation's transmitters send first: a change at every symbol. */
const PREAMBLES = { fsk: [0, 1], gmsk: [0, 1], bpsk: [1, 1], qpsk: [1, 1] };

const stage = async (type, params, x, rate) => (await runBlock(type, { params, inputs: { in: x }, rate })).outputs.out;

/**
 * For a burst at each clock error, with noise between them: the symbols from its start after which every bit is right.
 * `preamble` is in symbols, and `ebN0` in dB.
 */
export async function symbolsToLock(
  modem,
  errors,
  { preamble = 0, ebN0 = 16, seed = 1, params = {}, run = stage } = {},
) {
  const each = modem === "qpsk" ? 2 : 1;
  const sent = errors.map((_, i) =>
    randomBits(LENGTH * each, 1000 * seed + i).map((bit, n) => (n < preamble * each ? PREAMBLES[modem][n & 1] : bit)),
  );
  const signal = [];
  for (const [i, error] of errors.entries()) {
    const burst = await stage(`${modem}.modulator`, MODEMS[modem], sent[i], BAUD * each);
    signal.push(new Array(2 * (3001 + 997 * (i % 7))).fill(0), [
      ...(await stage("channel.clock_drift", { error }, burst)),
    ]);
  }
  const clean = [...signal.flat(), ...new Array(4000).fill(0)];
  const noise = gaussians(clean.length, seed, Math.sqrt(4 / each) / 10 ** (ebN0 / 20));
  const x = noise.map((part, i) => part + clean[i]);
  const got = (await run(`${modem}.demodulator`, { ...MODEMS[modem], ...params }, x, 8 * BAUD)).join("");
  return sent.map((bits) => {
    const text = bits.join("").slice(0, -16 * each);
    const end = got.indexOf(text.slice(-40)) + 40;
    let right = 0;
    while (right < text.length && got[end - 1 - right] === text.at(-1 - right)) right++;
    return Math.ceil((text.length - right) / each);
  });
}
