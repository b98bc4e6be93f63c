# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
iqflow: 1
description: Receives narrow-band FM as speech

params:
  deviation: 5 kHz # For audio of amplitude 1. Channels of 12.5 kHz use 2.5 kHz.
  tau: 75 us # The time constant of the emphasis; 0 for none.
  rate: 48 kHz # Of the output. The input may have any.
  squelch: -200 dB # The level in the channel below which it is silent. Tunable.

inputs:
  in: resample # complex
outputs:
  out: speech # real

blocks:
  resample: { type: resampler.arbitrary, rate: $rate }
  channel: { type: filter.lowpass, cutoff: $(deviation + 4 kHz), transition: 2 kHz }
  mute: { type: analog.squelch, threshold: $squelch }
  demodulate: { type: fm.demodulator, deviation: $deviation }
  restore: { type: fm.deemphasis, tau: "$(max(tau, 1 us))", bypass: $(tau == 0 s) }
  speech: { type: filter.lowpass, cutoff: 3.5 kHz, transition: 1 kHz }

connect:
  - resample -> channel -> mute -> demodulate -> restore -> speech
