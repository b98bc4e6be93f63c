# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
iqflow: 1
# Its frequency is `frequency` + sensitivity·x[n]. For a cosine, follow it with `complex.split`.
description: A voltage-controlled oscillator (VCO)

params:
  sensitivity: 1 kHz # The change of frequency for an input of 1. Tunable.
  frequency: 0 Hz # The frequency for an input of 0. Tunable.
  amplitude: 1 # Of the output. Tunable.

inputs:
  in: swing # real
outputs:
  out: amplify # complex

blocks:
  swing: { type: fm.modulator, deviation: $sensitivity }
  centre: { type: phase.rotator, frequency: $frequency }
  amplify: { type: math.gain, gain: $amplitude }

connect:
  - swing -> centre -> amplify
