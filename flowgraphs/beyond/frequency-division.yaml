# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
iqflow: 1
description: Relays that forward on another carrier, tied to the transmitter's oscillator
radios: ../radios/simulated.yaml
duration: 20 s

params:
  relays: 4
  forward: 2.4 GHz
  synchronise: true

blocks:
  testbed:
    graph: ../testbed.yaml
    relays: $relays
    forward: $forward
    synchronise: $synchronise

panels:
  - { title: Coherence, probe: cycle, y: coherence }
