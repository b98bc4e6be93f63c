# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
iqflow: 1
# The station is at zero frequency, and the input may have any rate, but below 200 kHz it distorts. The audio is at 48 kHz. As the pilot
# fades it turns to mono by itself.
description: Receives broadcast FM in stereo

params:
  tau: 75 us # The de-emphasis; 50 us outside the Americas and Korea.
  stereo: true # False gives mono on both outputs, with much less hiss. Tunable.

inputs:
  in: channel # complex
outputs:
  left: audio[0] # real
  right: audio[1] # real
  multiplex: demodulate # real: at 240 kHz, with the pilot and RDS.

blocks:
  channel: { type: resampler.arbitrary, rate: 240 kHz } # its filter is flat over ±96 kHz
  demodulate: { type: fm.demodulator, deviation: 75 kHz }

  # A pilot A·sin θ comes out as p = −j(A/2)·exp(jθ), so the subcarrier sin 2θ is −Im(p²)/|p|².
  widen: { type: stream.convert, to: complex }
  pilot: { type: filter.bandpass, one_sided: true, low: 18 kHz, high: 20 kHz, transition: 2 kHz }
  double: { type: math.function, function: pow, exponent: 2 }
  parts: { type: complex.split }
  power: { type: math.power }
  floor: { type: math.limit, min: 0.001 } # a pilot of 6%
  subcarrier: { type: math.divide }

  wait: { type: stream.delay, samples: 144 } # as long as the pilot's filter
  difference: { type: math.multiply }
  # A discriminator at 240 kHz is 4% weak at 38 kHz.
  strength: { type: math.gain, gain: "$(stereo ? -2 / 0.959 : 0)" }
  matrix: { type: math.matrix, matrix: [[1, 1], [1, -1]] }
  restore: { type: fm.deemphasis, count: 2, tau: $tau }
  # The pilot lies in the stop band. Full deviation gives 0.9, which leaves room for overshoot.
  audio: { type: filter.lowpass, count: 2, cutoff: 16.5 kHz, transition: 3 kHz, decimation: 5 }

connect:
  - channel -> demodulate -> widen -> pilot -> double -> parts
  - parts.im -> subcarrier.a
  - pilot -> power -> floor -> subcarrier.b
  - demodulate -> wait -> matrix.in0
  - wait -> difference
  - subcarrier -> difference -> strength -> matrix.in1
  - matrix.out0 -> restore[0]
  - matrix.out1 -> restore[1]
  - restore -> audio
