# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
iqflow: 1
description: Sends speech as narrow-band FM

params:
  deviation: 5 kHz # For audio of amplitude 1. Channels of 12.5 kHz use 2.5 kHz.
  tau: 75 us # The time constant of the emphasis; 0 for none.
  rate: 48 kHz # Of the output. The input may have any.

inputs:
  in: resample # real
outputs:
  out: modulate # complex

blocks:
  resample: { type: resampler.arbitrary, rate: $rate }
  speech: { type: filter.lowpass, cutoff: 3.5 kHz, transition: 1 kHz }
  emphasise: { type: fm.preemphasis, tau: "$(max(tau, 1 us))", bypass: $(tau == 0 s) }
  modulate: { type: fm.modulator, deviation: $deviation }

connect:
  - resample -> speech -> emphasise -> modulate
