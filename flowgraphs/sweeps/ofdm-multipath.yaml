# yaml-language-server: $schema=../../schemas/sweep.schema.json
iqflow: 1
graph: ../ofdm-link.yaml
grid:
  snr: [6 dB, 9 dB, 12 dB, 15 dB, 20 dB]
seeds: 200 # each draws another channel, and other oscillators
set: { packets: 25 }
measures:
  delivered: { probe: packet, reduce: count }
