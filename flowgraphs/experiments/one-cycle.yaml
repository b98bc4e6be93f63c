# yaml-language-server: $schema=../../schemas/experiment.schema.json
iqflow: 1
graph: graphs/envelope.yaml
params: { case: "" }
points:
  - { case: No relay, schedule: [{ radio: relay*, off: 1 s }] }
  - { case: Relay 1, schedule: [{ radio: relay1, off: 1 s }] }
  - { case: Relay 2, schedule: [{ radio: relay0, off: 1 s }] }
  - { case: Both relays }
set:
  start: 5 s # long after the phases have settled
  direct: -50 dB
  noise: -76 dB
measures:
  relayed: { probe: envelope, field: amplitude, from: 5.0125 s, to: 5.0165 s }

report:
  order: 10
  title: One cycle at the receiver
  text: >
    The weak direct burst arrives at 2 ms and the relayed one 10 ms later. With both relays on, its amplitude is the sum
    of theirs. What follows it is the receiver's own feedback packet, which leaks in from the other band.
  plots:
    - title: $case
      probe: envelope
      x: { value: $(time - start), label: Time in the cycle, unit: s }
      y: { label: Amplitude, min: 0, max: 0.022 }
      series: [{ value: amplitude }]
  tables:
    - columns:
        - { label: case, value: case }
        - { label: amplitude from 12.5 to 16.5 ms, value: relayed }
