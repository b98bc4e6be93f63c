# yaml-language-server: $schema=../../schemas/radios.schema.json
iqflow: 1
description: Two simulated B200s, and a link of random echoes that each seed draws anew

params:
  snr: 15 dB # for a sender at an RMS amplitude of 0.18, over the whole band
  paths: 8 # taps one sample apart, whose powers add up to 1

radios:
  "*": { backend: simulated, model: b200, noise: $(0.0018 / amplitude(snr)) }

links:
  - { from: transmitter, to: receiver, gain: -40 dB, phase: random, paths: $paths }
