# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
iqflow: 1
description: Relays on the move
radios: ../radios/mobile.yaml
duration: 20 s

params:
  relays: 4
  algorithm: adaptive
  speed: 3 cm/s # holds over the radios file's own default

blocks:
  testbed:
    graph: ../testbed.yaml
    relays: $relays
    algorithm: $algorithm

panels:
  - { title: Coherence, probe: cycle, y: coherence }
