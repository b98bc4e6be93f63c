# yaml-language-server: $schema=../../../schemas/flowgraph.schema.json
iqflow: 1
description: The naive design, in which every node sends its samples to a central processor
radios: ../../radios/simulated.yaml
duration: 1 s

params:
  relays: 4
  bits: 8 # for I, and again for Q

blocks:
  transmitter: { graph: ../../transmitter.yaml }
  listen: { type: uhd.source, count: $relays, radio: relay$index, frequency: 908 MHz, rate: 200 kHz }
  detect: { type: burst.detector, count: $relays, gap: 48 }
  digitize: { type: burst.digitizer, count: $relays, bits: $bits }
  # The local network is taken to lose nothing. Only its bits are counted.
  combine: { type: burst.combiner }
  report: { type: probe, name: cycle }

connect:
  - listen -> detect -> digitize -> combine
  - combine.quality -> report
