# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
iqflow: 1
# The multiplex is 0.45·(L + R) + 0.45·(L − R)·sin 2θ + 0.1·sin θ, with the pilot θ at 19 kHz. For mono, feed both inputs.
description: Sends stereo audio as broadcast FM

params:
  tau: 75 us # The pre-emphasis; 50 us outside the Americas and Korea.
  rate: 960 kHz # Of the output. The inputs may have any.

inputs:
  left: resample[0] # real
  right: resample[1] # real
outputs:
  out: modulate # complex

blocks:
  resample: { type: resampler.arbitrary, count: 2, rate: 240 kHz }
  audio: { type: filter.lowpass, count: 2, cutoff: 16.5 kHz, transition: 3 kHz }
  emphasise: { type: fm.preemphasis, count: 2, tau: $tau }
  matrix: { type: math.matrix, matrix: [[0.45, 0.45], [0.45, -0.45]] }
  subcarrier: { type: signal.source, rate: 240 kHz, waveform: sine, frequency: 38 kHz }
  pilot: { type: signal.source, rate: 240 kHz, waveform: sine, frequency: 19 kHz, amplitude: 0.1 }
  difference: { type: math.multiply }
  multiplex: { type: math.add }
  widen: { type: resampler.arbitrary, rate: $rate }
  modulate: { type: fm.modulator, deviation: 75 kHz }

connect:
  - resample -> audio -> emphasise -> matrix
  - matrix.out0 -> multiplex
  - matrix.out1 -> difference -> multiplex
  - subcarrier -> difference
  - pilot -> multiplex -> widen -> modulate
