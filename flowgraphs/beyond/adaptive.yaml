# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
iqflow: 1
description: The adaptive controller, and a link whose phase jumps after 10 s
radios: ../radios/simulated.yaml
duration: 20 s

params:
  relays: 4
  algorithm: adaptive
  jump: 180 deg # holds over the radios file's own default

blocks:
  testbed:
    graph: ../testbed.yaml
    relays: $relays
    algorithm: $algorithm

panels:
  - { title: Coherence, probe: cycle, y: coherence }
