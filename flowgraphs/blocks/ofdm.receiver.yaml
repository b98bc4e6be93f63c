# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
iqflow: 1
# It undoes `ofdm.transmitter` with the same parameters, at any level, and gives the packets whose CRC holds.
description: Receives OFDM packets

params:
  constellation: "$(format == 'gnuradio' ? 'bpsk' : 'qpsk')" # Of the payload: a name or a list of points.
  format: iqflow # Or gnuradio, for its ofdm_tx and ofdm_rx.
  coded: $(format == 'iqflow') # The payload has the K = 7 convolutional code.
  puncture: null # A higher rate for that code than 1/2, such as 3/4.
  size: 64 # The length of the transform.
  prefix: 16 # Samples of cyclic prefix.
  occupied: 52 # Carriers in use.
  pilots: [-21, -7, 7, 21] # Those of them that are pilots.
  block_dc: false # Takes out a DC offset first, as a dongle needs. It disturbs a carrier that an offset moves there.

inputs:
  in: centre # complex
outputs:
  out: check # message { hex, length, sequence }
  symbols: equalise # complex[]: the data carriers, for a constellation plot.

blocks:
  centre: { type: filter.dc_blocker, samples: $(4 * size), drain: true, bypass: $(not block_dc) }
  # The longest packet is 32760 bits, at one a carrier.
  synchronise: { type: ofdm.synchroniser, inherit: true, longest: $(ceil(65520 / occupied) + 16) }
  transform: { type: frames.fft, scale: unitary }
  equalise: { type: ofdm.equaliser, inherit: true }
  deframe: { type: ofdm.deframer, inherit: true, soft: $coded }
  unwhiten: { type: bit.whitener, packets: true, bypass: $(format == 'gnuradio') }
  decode: { type: convolutional.decoder, packets: true, inherit: [puncture], bypass: $(not coded) }
  check: { type: crc.check }

connect:
  - centre -> synchronise -> transform -> equalise -> deframe -> unwhiten -> decode -> check
  - equalise.weights -> deframe.weights
