# yaml-language-server: $schema=../schemas/flowgraph.schema.json
iqflow: 1
description: Coded OFDM packets from one radio to another
radios: radios/multipath.yaml
duration: $(packets * period + 50 ms)

params:
  packets: 200
  period: 10 ms
  bytes: 200
  constellation: qpsk
  carrier: 908 MHz
  rate: 1 MHz

blocks:
  data: { type: random.source, output: byte, rate: $(bytes / period) }
  enough: { type: stream.head, samples: $(packets * bytes) }
  cut: { type: stream.bursts, length: $bytes }
  packets: { type: message.from_stream }
  modulate: { type: ofdm.transmitter, inherit: [rate, constellation] }
  send: { type: uhd.sink, radio: transmitter, frequency: $carrier, rate: $rate }

  listen: { type: uhd.source, radio: receiver, frequency: $carrier, rate: $rate }
  demodulate: { type: ofdm.receiver, inherit: [constellation] }
  report: { type: probe, name: packet }

connect:
  - data -> enough -> cut -> packets -> modulate -> send
  - listen -> demodulate -> report

panels:
  - { title: Spectrum, stream: listen, view: spectrum, trigger: burst }
  - { title: Packets, probe: packet, quiet: true }
