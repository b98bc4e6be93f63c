# yaml-language-server: $schema=../../../schemas/flowgraph.schema.json
iqflow: 1
description: A tone through an amplifier whose kernel is the plugin's own C++
plugins: [./amplifier.ts]
duration: 1 s
params:
  drive: 0 dB
blocks:
  tone: { type: signal.source, rate: 1 MHz, frequency: 10 kHz, amplitude: $drive }
  amplifier: { type: user.amplifier }
  discard: { type: null.sink }
connect:
  - tone -> amplifier -> discard
