# yaml-language-server: $schema=../../schemas/sweep.schema.json
iqflow: 1
graph: ../coded-link.yaml
grid:
  ebn0: [2 dB, 3 dB, 4 dB, 4.3 dB, 4.6 dB]
seeds: 4
duration: 100 s
measures:
  ber: { probe: ber, field: ber, reduce: last }
