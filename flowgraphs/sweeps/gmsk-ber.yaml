# yaml-language-server: $schema=../../schemas/sweep.schema.json
iqflow: 1
graph: ../gmsk-link.yaml
points:
  - { offset: 0%, clock_error: 0 ppm }
  - { offset: 2%, clock_error: 50 ppm }
grid:
  ebn0: [4 dB, 6 dB, 7 dB, 7.5 dB, 8 dB, 9.5 dB]
seeds: 2
duration: 25 s
measures:
  ber: { probe: ber, field: ber, reduce: last }
