# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
iqflow: 1
# Bits that do not fill a last output byte are dropped. It does not start afresh with each burst, so a burst must fill
# whole bytes on both sides.
description: Regroups the bits of a stream of bytes, from so many a byte to so many

params:
  from: 8 # Bits in each input byte, at its low end.
  to: 1 # Bits in each output byte.
  order: msb_first # Which bit of a byte comes first: msb_first or lsb_first.

inputs:
  in: unpack # byte
outputs:
  out: pack # byte

blocks:
  unpack: { type: bit.unpack, bits: $from, order: $order }
  pack: { type: bit.pack, bits: $to, order: $order }

connect:
  - unpack -> pack
