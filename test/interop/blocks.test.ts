/** The small blocks, the transforms and the filter banks against GNU Radio's, on the same input. */
import { beforeAll, describe, expect, test } from "vitest";
import { chained } from "../support/graphs.ts";
import { lacksGnuRadio } from "../support/needs.ts";
import { gnuRadio } from "../support/reference.ts";
import { gaussians, maxError, randomBits } from "../support/signals.ts";

const [a, b, c] = [1, 2, 3].map((seed) => gaussians(1920, seed));
const data = {
  a,
  b,
  c,
  positive: a.map(Math.abs),
  bytes: Uint8Array.from(a, (x) => 1e4 * x),
  more: Uint8Array.from(b, (x) => 1e4 * x),
  pairs: Uint8Array.from(a, (x) => (1e4 * x) & 3),
  shorts: Int16Array.from(a, (x) => 5e3 * x),
  bits: randomBits(1920),
  taps: gaussians(30, 4, 0.2),
};
const taps = [...data.taps];
const TYPES = { c: "complex", f: "real", b: "byte", s: "int16" };
const frames = (length, ...blocks) => [{ type: "frames.pack", length }, ...blocks];
const fft = (size, params) => frames(size, { type: "frames.fft", ...params });

/** The kinds of input and output, the inputs, our blocks, theirs, and options. */
const CASES = [
  ["cc", "a b c", { type: "math.divide" }, "blocks.divide_cc()", { within: 1e-3 }],
  ["ff", "a b", { type: "math.divide" }, "blocks.divide_ff()", { within: 1e-3 }],
  ["cc", "a b", { type: "math.multiply", conjugate: true }, "blocks.multiply_conjugate_cc()"],
  ["ff", "a b c", { type: "math.maximum" }, "blocks.max_ff(1, 1)"],
  ["ff", "a b c", { type: "math.minimum" }, "blocks.min_ff(1, 1)"],
  ["ff", "a", { type: "math.magnitude" }, "blocks.abs_ff()"],
  ["ff", "a", { type: "math.limit", min: -0.5, max: 1 }, "analog.rail_ff(-0.5, 1)"],
  ["fc", "a b", { type: "complex.from_polar" }, "blocks.magphase_to_complex()", { into: ["magnitude", "phase"] }],
  [
    "cc",
    "a",
    { type: "math.function", function: "pow", exponent: 5 },
    "blocks.exponentiate_const_cci(5)",
    { within: 1e-3 },
  ],
  ...["sqrt", "exp", "sin", "cos", "tanh", "atan", "log10"].map((name) => [
    "ff",
    "positive",
    { type: "math.function", function: name },
    `blocks.transcendental("${name}", "float")`,
  ]),
  ["cc", "a", { type: "math.function", function: "ln" }, 'blocks.transcendental("log", "complex_float")'],
  ["cf", "a", { type: "math.rms", alpha: 0.01 }, "blocks.rms_cf(0.01)"],
  [
    "ff",
    "a b",
    {
      type: "math.matrix",
      matrix: [
        [1, 2],
        [-3, 0.5],
      ],
    },
    "blocks.multiply_matrix_ff([[1, 2], [-3, 0.5]]), outputs=2",
    { ports: ["out0", "out1"] },
  ],
  ["cc", "a b", { type: "math.matrix", matrix: [["1+1j", 2]] }, "blocks.multiply_matrix_cc([[1 + 1j, 2]])"],
  [
    "fc",
    "a",
    { type: "signal.vco", sensitivity: 1000, amplitude: 2 },
    "blocks.vco_c(1e6, 2e3 * np.pi, 2)",
    { theirsFrom: 2, within: 1e-3 },
  ],
  ["bf", "bytes", { type: "stream.convert", to: "real", signed: true, scale: 0.25 }, "blocks.char_to_float(1, 4)"],
  ["fb", "a", { type: "stream.convert", to: "byte", signed: true, scale: 100 }, "blocks.float_to_char(1, 100)"],
  [
    "fs",
    "a",
    { type: "stream.convert", to: "int16", scale: 2 ** 14 },
    "blocks.float_to_short(1, 2 ** 14)",
    { within: 1.5 },
  ],
  ["sf", "shorts", { type: "stream.convert", to: "real" }, "blocks.short_to_float()"],
  [
    "fb",
    "a",
    { type: "bit.slicer", threshold: 0.5, hysteresis: 1 },
    "blocks.threshold_ff(-0.5, 0.5), blocks.float_to_uchar()",
  ],
  ["bb", "pairs", { type: "bit.map", table: [7, 0, 200] }, "digital.map_bb([7, 0, 200])"],
  ["bb", "bytes", { type: "bit.repack", to: 3, order: "lsb_first" }, "blocks.repack_bits_bb(8, 3)"],
  ["bb", "pairs", { type: "bit.repack", from: 2, to: 8 }, "blocks.unpacked_to_packed_bb(2, gr.GR_MSB_FIRST)"],
  ["bb", "bytes more", { type: "bit.logic", operation: "xor" }, "blocks.xor_bb()"],
  ["bb", "bytes more", { type: "bit.logic", operation: "or" }, "blocks.or_bb()"],
  ["ss", "shorts", { type: "bit.logic", operation: "and", constant: 0x0ff0 }, "blocks.and_const_ss(0x0ff0)"],
  ["bb", "bytes", { type: "bit.logic", operation: "xor", constant: -1 }, "blocks.not_bb()"],
  ["cc", "a b c", { type: "stream.mux" }, "blocks.interleave(8)"],
  ["ff", "a b", { type: "stream.mux", lengths: [5, 5] }, "blocks.stream_mux(4, [5, 5])"],
  [
    "ff",
    "a",
    { type: "stream.demux", length: 4 },
    "blocks.deinterleave(4, 4), outputs=3",
    { ports: ["out0", "out1", "out2"] },
  ],
  ["cc", "a", { type: "stream.decimate", decimation: 8, keep: 3, offset: 2 }, "blocks.keep_m_in_n(8, 3, 8, 2)"],
  ["ff", "a", frames(2, { type: "frames.pick", places: [1, 0] }), "blocks.swap_iq(1, 8)"],
  ["cc", "a", frames(16, { type: "frames.pick", start: -4, length: 20 }), "digital.ofdm_cyclic_prefixer(16, 20)"],
  ["ff", "a", frames(24, { type: "frames.peak" }), "blocks.max_ff(24, 1)"],
  ["ff", "a", frames(24, { type: "frames.peak", find: "min" }), "blocks.min_ff(24, 1)"],
  ["cc", "a", frames(12, { type: "frames.sum" }), "blocks.integrate_cc(12)"],
  [
    "ff",
    "a",
    frames(8, { type: "frames.average", frames: 5 }),
    "blocks.integrate_ff(5, 8), blocks.multiply_const_vff([0.2] * 8)",
  ],
  [
    "cc",
    "a",
    frames(2, { type: "frames.scale", gains: ["1j", 2], offsets: [1, -1] }),
    "blocks.multiply_const_vcc([1j, 2]), blocks.add_const_vcc([1, -1])",
  ],
  ...[1, 6, 15, 16, 64, 120, 320, 960].flatMap((size) => [
    ["cc", "a", fft(size, { shift: true }), `fft.fft_vcc(${size}, True, [], True)`],
    ["cc", "a", fft(size, { inverse: true, shift: true }), `fft.fft_vcc(${size}, False, [], True)`],
  ]),
  ["fc", "a", fft(128, { window: "hann" }), "fft.fft_vfc(128, True, window.hann(128))"],
  ["fc", "a", { type: "filter.hilbert", length: 31 }, "filter.hilbert_fc(31)"],
  [
    "bc",
    "pairs",
    { type: "symbol.mapper", constellation: [1, "2j", -3, "1-1j"] },
    "digital.chunks_to_symbols_bc([1, 2j, -3, 1 - 1j])",
  ],
  [
    "cb",
    "a",
    { type: "symbol.demapper", constellation: [1, "2j", -3], output: "values" },
    "digital.constellation_decoder_cb(digital.constellation_calcdist([1, 2j, -3], [], 1, 1, digital.constellation.NO_NORMALIZATION).base())",
  ],
  [
    "cc",
    "a b",
    { type: "filter.synthesiser", channels: 2, taps },
    "filter.pfb_synthesizer_ccf(2, [2 * t for t in taps])",
  ],
  [
    "bb",
    "bytes",
    { type: "interleaver.convolutional", branches: 4, step: 3 },
    "dtv.dvbt_convolutional_interleaver(1, 4, 3)",
  ],
].map(([kinds, inputs, ours, theirs, options = {}]) => ({
  kinds,
  inputs: inputs.split(" "),
  ours: [ours].flat(),
  theirs,
  options,
}));

describe.skipIf(lacksGnuRadio())("GNU Radio", () => {
  let expected = {};
  beforeAll(() => {
    expected = gnuRadio(
      Object.fromEntries(
        CASES.map(({ kinds, inputs, theirs }) => [theirs, `flow("${kinds}", [${inputs}], ${theirs})`]),
      ),
      data,
    );
  });

  test.each(CASES)(
    "$theirs",
    async ({ kinds, inputs, ours, theirs, options: { within = 1e-4, theirsFrom = 0, ...options } }) => {
      const { y } = await chained(
        inputs.map((name) => data[name]),
        TYPES[kinds[0]],
        ours,
        options,
      );
      const reference = expected[theirs].slice(theirsFrom);
      // GNU Radio may hold back the last few samples.
      expect(reference.length).toBeGreaterThan(0.95 * y.length);
      expect(maxError(y.slice(0, reference.length), reference)).toBeLessThan(within);
    },
  );
});
