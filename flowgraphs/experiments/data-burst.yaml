# yaml-language-server: $schema=../../schemas/experiment.schema.json
iqflow: 1
graph: graphs/data-link.yaml
grid:
  relays: [1, 2, 4, 8]
seeds: 3
duration: 12 s
measures: # over the last 100 cycles
  packets: { probe: packet, from: 7 s }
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
      x: { value: relays, label: Relays, log: true, ticks: [1, 2, 4, 8] }
      y: { label: Packets of the last 100, min: 0, max: 105 }
      series: [{ value: packets }]
    - title: The relays find their phases on the data
      probe: cycle
      x: { value: cycle, label: Cycle, bin: 4 }
      y: { label: Mean amplitude of the relayed burst, min: 0 }
      series: [{ value: rss, label: N = $relays }]
  tables:
    - columns:
        - { label: relays, value: relays }
        - { label: relays heard in a cycle, value: senders }
        - { label: packets of 100, value: packets }
