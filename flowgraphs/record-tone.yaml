# yaml-language-server: $schema=../schemas/flowgraph.schema.json
iqflow: 1
description: Records one radio's steady tone at another, for `iqflow analyze oscillator`
radios: radios/simulated.yaml
duration: 30 s

params:
  output: # such as tone.sigmf-meta
  format: cf32_le
  sender: transmitter
  listener: relay0
  carrier: 908 MHz
  rate: 200 kHz
  tone: 20 kHz # away from the receiver's DC offset

blocks:
  tone: { type: signal.source, rate: $rate, frequency: $tone, amplitude: 0.5 }
  send: { type: uhd.sink, radio: $sender, frequency: $carrier, rate: $rate, continuous: true }
  listen: { type: uhd.source, radio: $listener, frequency: $carrier, rate: $rate }
  settle: { type: stream.skip, time: 0.25 s } # until the tone is on the air
  record: { type: file.sink, path: $output, format: $format, frequency: $carrier }

connect:
  - tone -> send
  - listen -> settle -> record
