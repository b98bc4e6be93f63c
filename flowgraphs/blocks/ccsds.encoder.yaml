# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
iqflow: 1
# Each frame gets Reed-Solomon parity, the randomiser and the marker 1ACFFC1D, and the stream the K = 7, rate 1/2 code.
# Zeros are coded between frames. The decoder needs all frames to have one length: up to 223 times `interleave` bytes.
description: Codes messages for CCSDS telemetry, with the concatenated Reed-Solomon and convolutional codes

params:
  rate: 19.2 kHz # Coded bits a second.
  interleave: 1 # Reed-Solomon words in a frame.
  code: ccsds # Or ccsds_conventional, without the dual basis.
  polynomials: [171, -133] # As for convolutional.encoder.

inputs:
  in: outer # message { hex }
outputs:
  out: inner # bit

blocks:
  outer: { type: reed_solomon.encoder, inherit: [code, interleave], packets: true }
  randomise: { type: bit.whitener, taps: [1, 3, 5, 8], packets: true }
  mark: { type: message.map, fields: { hex: "'1acffc1d' + hex" } }
  send: { type: message.to_stream, field: hex, rate: $(rate / 16) }
  unpack: { type: bit.unpack }
  inner: { type: convolutional.encoder, inherit: [polynomials] }

connect:
  - outer -> randomise -> mark -> send -> unpack -> inner
