# yaml-language-server: $schema=../../schemas/sweep.schema.json
iqflow: 1
graph: ../qam-link.yaml
grid:
  ebn0: [10 dB, 11 dB, 12 dB, 12.2 dB, 12.5 dB, 12.7 dB, 13 dB]
seeds: 4
duration: 25 s
measures:
  ber: { probe: ber, field: ber, reduce: last }
