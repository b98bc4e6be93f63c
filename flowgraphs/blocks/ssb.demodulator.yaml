# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
iqflow: 1
# The suppressed carrier is at zero frequency. The audio is as strong as the signal, so follow it with `analog.agc`.
description: Receives single sideband (SSB) as audio

params:
  lower: false # The lower sideband (LSB) in place of the upper (USB).
  low: 250 Hz # The lowest audio frequency, at half gain.
  high: 2.9 kHz # The highest.
  rate: 48 kHz # Of the output. The input may have any.

inputs:
  in: resample # complex
outputs:
  out: audio.re # real

blocks:
  resample: { type: resampler.arbitrary, rate: $rate }
  select:
    type: filter.bandpass
    one_sided: true
    low: "$(lower ? -high : low)"
    high: "$(lower ? -low : high)"
    transition: $low
  audio: { type: complex.split }

connect:
  - resample -> select -> audio
