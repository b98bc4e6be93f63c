# yaml-language-server: $schema=../schemas/flowgraph.schema.json
iqflow: 1
description: Random bits as QAM or PSK through an echo, noise, a carrier offset and a clock error, and their error rate
duration: 5 s

params:
  constellation: 16qam
  bits: 4 # a symbol
  ebn0: 13 dB # the echo's power counts as signal
  echo: 0 # its amplitude, one symbol late
  offset: 2% # of the symbol rate
  clock_error: 50 ppm
  symbol_rate: 100 kHz

blocks:
  data: { type: random.source, rate: $(bits * symbol_rate) }
  modulate: { type: qam.modulator, constellation: $constellation }
  clock: { type: channel.clock_drift, error: $clock_error }
  channel:
    type: channel.model
    taps: [1, 0, 0, 0, $echo]
    noise: $(sqrt(4 / bits * (1 + echo^2)) / amplitude(ebn0)) # 4 samples a symbol
    frequency_offset: $(offset * symbol_rate)
  demodulate: { type: qam.demodulator, constellation: $constellation }
  meter: { type: ber.meter, skip: $(20000 * bits), interval: 100000 }
  report: { type: probe, name: ber }

connect:
  - data -> modulate -> clock -> channel -> demodulate -> meter -> report
  - data -> meter.reference

panels:
  - { title: Equalised symbols, stream: demodulate.symbols, view: constellation }
  - { title: Bit error rate, probe: ber, y: ber, log: true }
  - { title: Channel, controls: [{ param: ebn0, min: 0 dB, max: 30 dB }] }
