# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
iqflow: 1
# It finds the pairing of the coded bits and their polarity by itself, which is all that BPSK leaves open.
description: Decodes CCSDS telemetry frames from soft or hard bits

params:
  length: 223 # Bytes in a frame, without its parity.
  interleave: 1 # Reed-Solomon words in a frame.
  code: ccsds # Or ccsds_conventional, without the dual basis.
  polynomials: [171, -133] # Some satellites swap the two, or invert neither.
  max_errors: 4 # Bits of the marker that may be wrong.

inputs:
  in: inner # real | bit
outputs:
  out: outer # message { hex, length, corrected }

blocks:
  inner: { type: convolutional.decoder, inherit: [polynomials], align: true }
  marker:
    type: bit.sync_word
    word: "0x1acffc1d"
    inherit: [max_errors]
    either_polarity: true
    length: "$(length > 223 * interleave ? refuse('a frame has at most 223 bytes for each of interleave.') : length + 32 * interleave)"
  derandomise: { type: bit.whitener, taps: [1, 3, 5, 8], packets: true }
  outer: { type: reed_solomon.decoder, inherit: [code, interleave], packets: true }

connect:
  - inner -> marker -> derandomise -> outer
