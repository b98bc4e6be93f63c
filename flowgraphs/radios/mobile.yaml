# yaml-language-server: $schema=../../schemas/radios.schema.json
iqflow: 1
description: Relays that walk about in free space, 2 km from the transmitter and 100 m from the receiver

params:
  speed: 0.05 m/s # of each relay, in its own random direction

radios:
  "*": { backend: simulated, noise: -80 dB, oscillator: { spread: 2 kHz } }
  transmitter: { position: [-2 km, 0 m] }
  relay*: { scatter: 10 m, speed: $speed }
  receiver: { position: [0 m, 100 m], leakage: -40 dB }

links:
  - { from: transmitter, to: relay*, gain: -30 dB, path_loss: { reference: 2 km } }
  - { from: transmitter, to: receiver, gain: -60 dB, path_loss: { reference: 2 km } } # through an obstacle
  - { from: relay*, to: receiver, gain: 0.02, path_loss: { reference: 100 m } }
  - { from: receiver, to: relay*, gain: 0.02, path_loss: { reference: 100 m } }
  - { from: relay*, to: relay*, gain: 0.02, path_loss: { reference: 10 m }, neighbours: 3 }
