# yaml-language-server: $schema=../../../schemas/flowgraph.schema.json
iqflow: 1
description: The testbed, and the amplitude at the receiver's antenna from a given time on
radios: ../../radios/simulated.yaml
duration: $(start + 50 ms)

params:
  relays: 2
  start: 5 s

blocks:
  testbed: { graph: ../../testbed.yaml, relays: $relays }
  listen: { type: uhd.source, radio: receiver, frequency: 908 MHz, rate: 200 kHz }
  wait: { type: stream.skip, time: $start }
  envelope: { type: envelope.meter, interval: 50 us }
  report: { type: probe, name: envelope }

connect:
  - listen -> wait -> envelope -> report
