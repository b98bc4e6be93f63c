# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
iqflow: 1
# The mean power is that of the points, 1 for a named constellation. The peaks are higher: scale it down before a radio.
description: Sends bits as QAM, PSK or any constellation, with root-raised-cosine pulses

params:
  constellation: 16qam # A name or a list of points, as for symbol.mapper.
  differential: true # The receiver may then lock at any phase at which the points look the same.
  samples_per_symbol: 4 # A whole number.
  rolloff: 0.35 # The pulse's excess bandwidth.
  bursts: false # Give zeros outside tagged bursts.

inputs:
  in: map # bit | byte
outputs:
  out: shape # complex

blocks:
  map: { type: symbol.mapper, inherit: true }
  shape: { type: filter.rrc, inherit: true, span: 16, interpolate: true, drain: true }

connect:
  - map -> shape
