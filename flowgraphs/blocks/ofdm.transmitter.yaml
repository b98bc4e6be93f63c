# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
iqflow: 1
# Each message becomes a tagged burst, with a CRC-32. It may have 2042 bytes if it is coded, and 4091 if not.
# To rearrange the blocks, copy the file. [ofdm.md](ofdm.md) describes them.
description: Sends each message as an OFDM packet

params:
  rate: 1 MHz # The sample rate.
  amplitude: 0.2 # The RMS amplitude, if all carriers were in use. The peaks are about 10 dB higher.
  gap: 0 # The fewest empty symbols between packets.
  constellation: "$(format == 'gnuradio' ? 'bpsk' : 'qpsk')" # Of the payload: a name or a list of points.
  format: iqflow # Or gnuradio, for its ofdm_tx and ofdm_rx.
  coded: $(format == 'iqflow') # The payload has the K = 7 convolutional code.
  puncture: null # A higher rate for that code than 1/2, such as 3/4.
  size: 64 # The length of the transform.
  prefix: 16 # Samples of cyclic prefix.
  occupied: 52 # Carriers in use.
  pilots: [-21, -7, 7, 21] # Those of them that are pilots.

inputs:
  in: checksum # message { hex }
outputs:
  out: amplify # complex

blocks:
  checksum: { type: crc.append }
  encode: { type: convolutional.encoder, packets: true, inherit: [puncture], bypass: $(not coded) }
  whiten: { type: bit.whitener, packets: true, bypass: $(format == 'gnuradio') }
  frame: { type: ofdm.framer, inherit: true }
  send: { type: message.to_stream, field: symbols, rate: $(rate / (size + prefix)), inherit: [gap] }
  allocate: { type: ofdm.allocator, inherit: true }
  transform: { type: frames.fft, inverse: true, scale: unitary }
  extend: { type: frames.pick, start: $(-prefix), length: $(size + prefix) }
  serialise: { type: frames.unpack }
  amplify: { type: math.gain, gain: $amplitude }

connect:
  - checksum -> encode -> whiten -> frame -> send -> allocate -> transform -> extend -> serialise -> amplify
