# yaml-language-server: $schema=../../schemas/sweep.schema.json
iqflow: 1
graph: ../qam-link.yaml
set: { constellation: qpsk, bits: 2 }
grid:
  echo: [0, 0.6]
  ebn0: [7 dB, 7.5 dB, 8 dB, 8.5 dB, 9 dB, 10 dB]
seeds: 4
duration: 10 s
measures:
  ber: { probe: ber, field: ber, reduce: last }
