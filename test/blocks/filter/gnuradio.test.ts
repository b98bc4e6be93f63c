/** Each filter against GNU Radio's, on the same noise. */
import { beforeAll, describe, expect, test } from "vitest";
import { gaussian } from "../../../blocks/filter/index.ts";
import { lacksGnuRadio } from "../../support/needs.ts";
import { gnuRadio, through } from "../../support/reference.ts";
import { gaussians, maxError } from "../../support/signals.ts";

const x = gaussians(3000);
const taps = [...gaussians(25, 2, 0.2)];
const edge = { cutoff: "100 kHz", transition: "20 kHz" };
const band = { low: "100 kHz", high: "250 kHz", transition: "20 kHz" };
const fir = (design, decimation = 1) => `filter.fir_filter_ccf(${decimation}, firdes.${design})`;

const CASES = [
  ["filter.lowpass", { ...edge, gain: 2, decimation: 3 }, fir("low_pass(2, 1e6, 1e5, 2e4)", 3)],
  ...["hann", "blackman", "blackman_harris", "rectangular"].map((window) => [
    "filter.lowpass",
    { ...edge, window },
    fir(`low_pass(1, 1e6, 1e5, 2e4, window.WIN_${window.toUpperCase()})`),
  ]),
  ["filter.highpass", edge, fir("high_pass(1, 1e6, 1e5, 2e4)")],
  ["filter.bandpass", band, fir("band_pass(1, 1e6, 1e5, 2.5e5, 2e4)")],
  ["filter.bandstop", band, fir("band_reject(1, 1e6, 1e5, 2.5e5, 2e4)")],
  [
    "filter.bandpass",
    { ...band, low: "-50 kHz", one_sided: true },
    "filter.fir_filter_ccc(1, firdes.complex_band_pass(1, 1e6, -5e4, 2.5e5, 2e4))",
  ],
  ["filter.rrc", { samples_per_symbol: 2.5, span: 8 }, fir("root_raised_cosine(1, 2.5, 1, 0.35, 21)")],
  [
    "filter.rrc",
    { samples_per_symbol: 4, rolloff: 0.25, interpolate: true },
    "filter.interp_fir_filter_ccf(4, firdes.root_raised_cosine(4, 4, 1, 0.25, 49))",
  ],
  // Their phase counts from the filter's centre, 12 samples on: a constant rotation.
  [
    "filter.translating",
    { frequency: "-123 kHz", taps, decimation: 4 },
    "filter.freq_xlating_fir_filter_ccf(4, taps, -123e3, 1e6), blocks.multiply_const_cc(np.exp(-2j * np.pi * 0.123 * 12))",
  ],
  [
    "filter.translating",
    { frequency: "200 kHz", ...edge, decimation: 2 },
    "filter.freq_xlating_fir_filter_fcf(2, firdes.low_pass(1, 1e6, 1e5, 2e4), 2e5, 1e6)",
    "real",
  ],
  // Theirs starts only once its filter is full. Behind their delay block, its output differs from run to run.
  [
    "resampler.rational",
    { interpolation: 3, decimation: 5, taps },
    "filter.rational_resampler_ccf(3, 5, taps), zeros=8",
  ],
  [
    "resampler.rational",
    { interpolation: 7, decimation: 2, taps },
    "filter.rational_resampler_fff(7, 2, taps), zeros=3",
    "real",
  ],
  [
    "filter.iir",
    { feedforward: [0.2, 0.1], feedback: [1, -1.2, 0.5] },
    "filter.iir_filter_ccd([0.2, 0.1], [1, -1.2, 0.5], False)",
  ],
  ["filter.moving_average", { samples: 50 }, "blocks.moving_average_cc(50, 0.02)"],
  ["filter.dc_blocker", { samples: 32 }, "filter.dc_blocker_cc(32, False)"],
  ["filter.dc_blocker", { samples: 7 }, "filter.dc_blocker_ff(7, False)", "real"],
].map(([block, params, theirs, type]) => ({ block, params, theirs, type }));

describe.skipIf(lacksGnuRadio())("GNU Radio", () => {
  let expected = {};
  beforeAll(() => {
    const runs = Object.fromEntries(CASES.map(({ theirs }) => [theirs, `run(x, ${theirs})`]));
    expected = gnuRadio({ ...runs, gaussian: "firdes.gaussian(1, 4, 0.35, 18)" }, { x, taps });
  });

  test.each(CASES)("$block is $theirs", async ({ block, params, theirs, type }) => {
    const y = await through(block, params, x, { type });
    // GNU Radio may hold back the last few samples.
    expect(Math.abs(y.length - expected[theirs].length)).toBeLessThan(20);
    const length = Math.min(y.length, expected[theirs].length);
    expect(maxError(y.slice(0, length), expected[theirs].slice(0, length))).toBeLessThan(2e-4);
  });

  test("the Gaussian is theirs, less the last tap that makes theirs lopsided", () => {
    expect(maxError(gaussian({ samplesPerSymbol: 4, bt: 0.35, span: 4 }), expected.gaussian.slice(0, 17))).toBeLessThan(
      1e-6,
    );
  });
});
