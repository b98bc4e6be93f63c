# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
iqflow: 1
# It undoes `ofdm.transmitter` with the same parameters, at any level, and gives the packets whose CRC holds.
description: Receives OFDM packets

params:
  constellation: qpsk # Of the payload: a name or a list of points.
  format: iqflow # Or gnuradio, for its ofdm_tx and ofdm_rx, whose default is bpsk.
  coded: $(format == 'iqflow') # The payload has the K = 7 convolutional code. The default is true, but for GNU Radio.
  puncture: null # A higher rate for that code than 1/2, such as 3/4.
  size: 64 # The length of the transform.
  prefix: 16 # Samples of cyclic prefix.
  occupied: 52 # Carriers in use.
  pilots: [-21, -7, 7, 21] # Those of them that are pilots.
  carriers: $(occupied - 4) # Those that are left for data. Give it if there are not 4 pilots.

inputs:
  in: synchronise # complex
outputs:
  out: check # message { hex, length, sequence }
  symbols: equalise # complex[]: the data carriers, for a constellation plot.

blocks:
  # The longest packet is 32760 bits, at one a carrier.
  synchronise: { type: ofdm.synchroniser, inherit: true, longest: $(ceil(65520 / occupied) + 16) }
  transform: { type: frames.fft, scale: unitary }
  equalise: { type: ofdm.equaliser, inherit: true }
  deframe: { type: ofdm.deframer, inherit: true, soft: $coded }
  unwhiten: { type: bit.whitener, packets: true, bypass: $(format == 'gnuradio') }
  decode: { type: convolutional.decoder, packets: true, inherit: [puncture], bypass: $(not coded) }
  check: { type: crc.check }

connect:
  - synchronise -> transform -> equalise -> deframe -> unwhiten -> decode -> check
  - equalise.weights -> deframe.weights
