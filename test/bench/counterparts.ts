/** Our blocks beside GNU Radio's counterparts: the input, our block or chain, and a Python expression for theirs. */
type Case = [input: string, ours: object | object[], theirs: string];

const iir = { feedforward: [0.2, 0.1, 0.2], feedback: [1, -1.2, 0.5] };
const taps = Array.from({ length: 128 }, (_, j) => Math.sin(j + 1) / 50);
const qam = "digital.constellation_16qam().base()";
const qpsk = "digital.constellation_qpsk().base()";
const code = (block: string, more: string): string =>
  `fec.cc_${block}.make(2048, 7, 2, [79, 109], 0, ${more}fec.CC_STREAMING)`;
const fft = (size: number): Case => [
  `complex[${size}]`,
  { type: "frames.fft", shift: true },
  `fft.fft_vcc(${size}, True, [], True)`,
];

/** "2 real" is two inputs. The inputs with a name are made by the chains of SIGNALS, and the others are noise. */
export const CASES: Case[] = [
  ["complex", { type: "resampler.rational", interpolation: 3, decimation: 5 }, "filter.rational_resampler_ccf(3, 5)"],
  ["complex", { type: "resampler.arbitrary", rate: 441.1e3 }, "filter.pfb.arb_resampler_ccf(0.4411, atten=80)"],
  ["real", { type: "filter.iir", ...iir }, `filter.iir_filter_ffd([${iir.feedforward}], [${iir.feedback}], False)`],
  ["complex", { type: "filter.moving_average", samples: 100 }, "blocks.moving_average_cc(100, 0.01)"],
  ["complex", { type: "filter.dc_blocker", samples: 100 }, "filter.dc_blocker_cc(100, False)"],
  ["complex", { type: "analog.agc" }, "analog.agc2_cc()"],
  ["real", { type: "fm.modulator", deviation: 75e3 }, "analog.frequency_modulator_fc(0.47)"],
  ["complex", { type: "sync.pll" }, "analog.pll_carriertracking_cc(0.01, 1, -1)"],
  ["complex", { type: "sync.costas", order: 4 }, "digital.costas_loop_cc(0.01, 4)"],
  [
    "qpsk",
    { type: "sync.symbols", samples_per_symbol: 4 },
    "digital.symbol_sync_cc(digital.TED_GARDNER, 4, 0.02, max_deviation=0.02)",
  ],
  ["complex", { type: "channel.fading", doppler: 100 }, "channels.fading_model(8, 1e-4, False, 0, 1)"],

  ["2 complex", { type: "math.divide" }, "blocks.divide_cc()"],
  ["2 complex", { type: "math.multiply", conjugate: true }, "blocks.multiply_conjugate_cc()"],
  ["2 real", { type: "math.maximum" }, "blocks.max_ff(1, 1)"],
  ["real", { type: "math.limit", min: -1, max: 1 }, "analog.rail_ff(-1, 1)"],
  ["real", { type: "math.function", function: "sin" }, 'blocks.transcendental("sin", "float")'],
  ["complex", { type: "math.function", function: "pow", exponent: 4 }, "blocks.exponentiate_const_cci(4)"],
  ["complex", { type: "math.rms" }, "blocks.rms_cf(1e-4)"],
  ["2 complex", { type: "math.matrix", matrix: [["1+1j", 2]] }, "blocks.multiply_matrix_cc([[1 + 1j, 2]])"],
  ["2 real", { type: "complex.from_polar" }, "blocks.magphase_to_complex()"],
  ["real", { type: "stream.convert", to: "int16", scale: 1000 }, "blocks.float_to_short(1, 1000)"],
  ["byte", { type: "stream.convert", to: "real", signed: true }, "blocks.char_to_float()"],
  ["real", { type: "bit.slicer", threshold: 0.5, hysteresis: 1 }, "blocks.threshold_ff(-0.5, 0.5)"],
  ["byte", { type: "bit.map", table: [3, 2, 1, 0] }, "digital.map_bb([3, 2, 1, 0])"],
  ["2 byte", { type: "bit.logic", operation: "xor" }, "blocks.xor_bb()"],
  ["byte", { type: "bit.repack", to: 2 }, "blocks.repack_bits_bb(8, 2)"],
  ["2 complex", { type: "stream.mux" }, "blocks.interleave(8)"],
  ["complex", { type: "stream.demux", outputs: 1 }, "blocks.deinterleave(8)"],
  ["complex", { type: "stream.decimate", decimation: 8, keep: 3 }, "blocks.keep_m_in_n(8, 3, 8, 0)"],
  ["complex", { type: "stream.bursts", length: 1000 }, 'blocks.stream_to_tagged_stream(8, 1, 1000, "length")'],
  ["complex[64]", { type: "frames.pick", start: -16, length: 80 }, "digital.ofdm_cyclic_prefixer(64, 80)"],
  ["real[256]", { type: "frames.peak" }, "blocks.max_ff(256, 1)"],
  ["real[256]", { type: "frames.average", frames: 8 }, "blocks.integrate_ff(8, 256)"],
  ["complex[64]", { type: "frames.scale", gains: new Array(64).fill(2) }, "blocks.multiply_const_vcc([2] * 64)"],
  ...[16, 64, 1000, 1024, 8192].map(fft),
  ["complex", { type: "filter.channeliser", channels: 8, taps }, `filter.pfb.decimator_ccf(8, [${taps}], 0)`],
  ["2 complex", { type: "filter.synthesiser", channels: 8, taps }, `filter.pfb_synthesizer_ccf(8, [${taps}])`],
  ["real", { type: "filter.hilbert" }, "filter.hilbert_fc(65)"],
  ["real", { type: "signal.vco" }, "blocks.vco_c(1e6, 6283, 1)"],
  ["complex", { type: "nbfm.receiver", at: 192e3 }, "analog.nbfm_rx(48000, 192000)"],
  ["real", { type: "nbfm.transmitter", rate: 192e3, at: 48e3 }, "analog.nbfm_tx(48000, 192000)"],
  ["complex", { type: "wbfm.receiver", at: 240e3 }, "analog.wfm_rcv_pll(240000, 5, 75e-6), outputs=2"],

  ["byte", { type: "symbol.mapper", constellation: "16qam" }, "digital.chunks_to_symbols_bc([1j] * 256)"],
  [
    "complex",
    { type: "symbol.demapper", constellation: "16qam", output: "values" },
    `digital.constellation_decoder_cb(${qam})`,
  ],
  [
    "complex",
    { type: "symbol.demapper", constellation: "16qam", output: "soft" },
    `digital.constellation_soft_decoder_cf(${qam})`,
  ],
  [
    "qpsk",
    { type: "symbol.equaliser", constellation: "qpsk", algorithm: "cma" },
    `digital.linear_equalizer(15, 1, digital.adaptive_algorithm_cma(${qpsk}, 1e-3, 1).base())`,
  ],
  [
    "qpsk",
    { type: "symbol.equaliser", constellation: "qpsk", algorithm: "lms", feedback: 3 },
    `digital.decision_feedback_equalizer(15, 3, 1, digital.adaptive_algorithm_lms(${qpsk}, 1e-3).base())`,
  ],
  ["qpsk", { type: "sync.fll" }, "digital.fll_band_edge_cc(4, 0.35, 31, 0.01)"],
  ["qpsk", { type: "qpsk.demodulator" }, "digital.generic_demod(digital.constellation_dqpsk(), True, 4)"],
  [
    "qpsk",
    { type: "qam.demodulator", constellation: "qpsk" },
    "digital.generic_demod(digital.constellation_dqpsk(), True, 4)",
  ],
  ["bit", { type: "convolutional.encoder" }, `fec.encoder(${code("encoder", "").replace(".make", "_make")}, 1, 1)`],
  ["real", { type: "convolutional.decoder" }, `fec.extended_decoder(${code("decoder", "-1, ")}, None)`],
  [
    "byte",
    { type: "reed_solomon.encoder", code: "dvb" },
    "blocks.stream_to_vector(1, 1504), dtv.dvbt_reed_solomon_enc(2, 8, 0x11d, 255, 239, 8, 51, 8)",
  ],
  [
    "damaged",
    { type: "reed_solomon.decoder", code: "dvb" },
    "blocks.stream_to_vector(1, 1632), dtv.dvbt_reed_solomon_dec(2, 8, 0x11d, 255, 239, 8, 51, 8)",
  ],
  [
    "byte",
    { type: "interleaver.convolutional" },
    "blocks.stream_to_vector(1, 1632), dtv.dvbt_convolutional_interleaver(136, 12, 17)",
  ],
  [
    "byte",
    [
      { type: "stream.bursts", length: 512 },
      { type: "message.from_stream" },
      { type: "ofdm.transmitter", format: "gnuradio", constellation: "qpsk", rate: 1e6, at: 140e3 },
    ],
    'blocks.stream_to_tagged_stream(1, 1, 512, "packet_length"), digital.ofdm_tx(bps_payload=2)',
  ],
  ["ofdm", { type: "ofdm.receiver", format: "gnuradio", constellation: "qpsk" }, "digital.ofdm_rx(bps_payload=2)"],
];

/** The type of each named input, and the chain that makes it of random bytes. */
export const SIGNALS: Record<string, [type: string, chain: object[]]> = {
  qpsk: ["complex", [{ type: "bit.unpack" }, { type: "qpsk.modulator" }, { type: "channel.model", noise: 0.1 }]],
  ofdm: [
    "complex",
    [
      { type: "stream.bursts", length: 512 },
      { type: "message.from_stream" },
      { type: "ofdm.transmitter", format: "gnuradio", constellation: "qpsk", gap: 2 },
      { type: "channel.model", noise: 0.01 },
    ],
  ],
  damaged: ["byte", [{ type: "reed_solomon.encoder", code: "dvb" }]],
};
