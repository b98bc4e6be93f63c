# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
iqflow: 1
# A tone of amplitude 1 gives a carrier of amplitude 1.
description: Sends audio as single sideband (SSB)

params:
  lower: false # The lower sideband (LSB) in place of the upper (USB).
  low: 250 Hz # The lowest audio frequency, at half gain.
  high: 2.9 kHz # The highest.
  rate: 48 kHz # Of the output. The input may have any.

inputs:
  in: resample # real
outputs:
  out: select # complex

blocks:
  resample: { type: resampler.arbitrary, rate: $rate }
  widen: { type: stream.convert, to: complex }
  select:
    type: filter.bandpass
    one_sided: true
    low: "$(lower ? -high : low)"
    high: "$(lower ? -low : high)"
    transition: $low
    gain: 2

connect:
  - resample -> widen -> select
