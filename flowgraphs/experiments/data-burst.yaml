# yaml-language-server: $schema=../../schemas/experiment.schema.json
iqflow: 1
graph: graphs/data-link.yaml
grid:
  relays: [1, 2, 4, 8]
seeds: 3
duration: 12 s
measures: # over the last 100 cycles
  packets: { probe: packet, from: 7 s }
  output_snr: { probe: cycle, field: envelope_snr, from: 7 s }
  senders: { probe: cycle, field: senders, from: 7 s }

report:
  order: 50
  title: A data burst that one relay cannot deliver
  text: >
    The transmitter sends a GMSK packet of 49 bytes each cycle, with no pilot. It reaches each relay at an SNR of 0 dB
    (Eb/N0 = 3 dB) and does not reach the receiver. The relays forward it without decoding, and find their phases on
    the packets themselves. A packet counts if its CRC-32 holds.
  plots:
    - title: Packets delivered
      x: &relays { value: relays, label: Relays, log: true, ticks: [1, 2, 4, 8] }
      y: { label: Packets of the last 100, min: 0, max: 105 }
      series: [{ value: packets }]
    - title: SNR of the relayed burst
      x: *relays
      y: { label: SNR, unit: dB }
      series:
        - { value: output_snr, label: measured }
        - { value: $(10 * log10(relays)), label: 10 log10 N, dashed: true }
  tables:
    - columns:
        - { label: relays, value: relays }
        - { label: relays heard in a cycle, value: senders }
        - { label: SNR (dB), value: output_snr }
        - { label: packets of 100, value: packets }
