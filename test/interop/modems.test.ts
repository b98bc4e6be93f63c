/** Each modulator against GNU Radio's demodulator, and the other way round. */
import { beforeAll, describe, expect, test } from "vitest";
import { countErrors } from "../blocks/modem/signals.ts";
import { lacksGnuRadio } from "../support/needs.ts";
import { gnuRadio, through } from "../support/reference.ts";
import { randomBits } from "../support/signals.ts";

const bits = randomBits(8000);
const bytes = Array.from({ length: bits.length / 8 }, (_, i) =>
  Number.parseInt(bits.subarray(8 * i, 8 * i + 8).join(""), 2),
);
/** Of the bits; `through` feeds every block at this rate. */
const RATE = 1e6;

const psk = (constellation: string) => ({
  modulate: `digital.generic_mod(digital.${constellation}(), True, 4)`,
  demodulate: `digital.generic_demod(digital.${constellation}(), True, 4)`,
});

const MODEMS = {
  gmsk: { sps: 4, params: {}, modulate: "digital.gmsk_mod(4)", demodulate: "digital.gmsk_demod(4)" },
  fsk: {
    sps: 8,
    params: { deviation: 0.4 * RATE },
    shaping: { bt: 0.5 },
    modulate: "digital.gfsk_mod(8, 0.8 * np.pi / 8, 0.5)",
    demodulate: "digital.gfsk_demod(8, 0.8 * np.pi / 8)",
  },
  bpsk: { sps: 4, params: {}, ...psk("constellation_bpsk") },
  qpsk: { sps: 4, params: {}, ...psk("constellation_dqpsk") },
};

describe.skipIf(lacksGnuRadio())("with GNU Radio", () => {
  let theirs: Record<string, number[]>;

  beforeAll(async () => {
    const cases = {};
    const data = { sent: bytes };
    for (const [name, { sps, params, shaping, modulate, demodulate }] of Object.entries(MODEMS)) {
      data[name] = await through(`${name}.modulator`, { samples_per_symbol: sps, ...params, ...shaping }, bits);
      cases[`${name} samples`] = `run(sent, ${modulate})`;
      cases[`${name} bits`] = `run(${name}, ${demodulate})`;
    }
    theirs = gnuRadio(cases, data);
  }, 120_000);

  test.each([
    ["gmsk", 0],
    ["fsk", 0],
    ["bpsk", 1000],
    ["qpsk", 1000],
  ])("it demodulates our %s, after %i bits for its loops", (name, skip) => {
    expect(countErrors(bits, theirs[`${name} bits`], { skip, most: 200 })).toBe(0);
  });

  test.each([
    ["gmsk", 0],
    ["fsk", 100],
    ["bpsk", 300],
    ["qpsk", 600],
  ])("we demodulate its %s, after %i bits for our loops", async (name, skip) => {
    const { sps, params } = MODEMS[name];
    const x = theirs[`${name} samples`];
    const got = await through(`${name}.demodulator`, { samples_per_symbol: sps, ...params }, x, { rate: sps * RATE });
    expect(countErrors(bits, got, { skip, most: 200 })).toBe(0);
  });
});
