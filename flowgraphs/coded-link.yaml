# yaml-language-server: $schema=../schemas/flowgraph.schema.json
iqflow: 1
description: Random bits under the K = 7, rate 1/2 code, as BPSK through noise, a carrier offset and a clock error
duration: 10 s

params:
  ebn0: 4.6 dB # for each data bit
  offset: 2% # of the symbol rate
  clock_error: 50 ppm
  bit_rate: 100 kHz

blocks:
  data: { type: random.source, rate: $bit_rate }
  encode: { type: convolutional.encoder }
  modulate: { type: bpsk.modulator, differential: false }
  clock: { type: channel.clock_drift, error: $clock_error }
  channel:
    type: channel.model
    noise: $(sqrt(8) / amplitude(ebn0)) # 8 samples a data bit
    frequency_offset: $(2 * offset * bit_rate)
  # Each symbol is only 1.6 dB above the noise, so the loops are narrower than by default.
  demodulate: { type: bpsk.demodulator, differential: false, carrier_bandwidth: 0.003, clock_bandwidth: 0.001 }
  decode: { type: convolutional.decoder, align: true }
  # BPSK may lock upside down, and this code then gives the inverted bits.
  meter: { type: ber.meter, either_polarity: true, skip: 10000, interval: 100000 }
  report: { type: probe, name: ber }

connect:
  - data -> encode -> modulate -> clock -> channel -> demodulate
  - demodulate.soft -> decode -> meter -> report
  - data -> meter.reference
