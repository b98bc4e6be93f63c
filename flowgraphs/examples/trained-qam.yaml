# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
iqflow: 1
description: 16-QAM without differential coding, whose phase is settled by known symbols, so that it can give soft bits
duration: 1 s

params:
  phase: 100 deg
  # 32 of the corner points, as values and as they are sent.
  values: [2, 0, 8, 0, 10, 10, 10, 10, 2, 0, 10, 0, 10, 10, 0, 10, 8, 2, 0, 8, 0, 0, 0, 0, 10, 2, 10, 0, 2, 10, 10, 2]
  points:
    [
      -0.95+0.95j,
      -0.95-0.95j,
      0.95-0.95j,
      -0.95-0.95j,
      0.95+0.95j,
      0.95+0.95j,
      0.95+0.95j,
      0.95+0.95j,
      -0.95+0.95j,
      -0.95-0.95j,
      0.95+0.95j,
      -0.95-0.95j,
      0.95+0.95j,
      0.95+0.95j,
      -0.95-0.95j,
      0.95+0.95j,
      0.95-0.95j,
      -0.95+0.95j,
      -0.95-0.95j,
      0.95-0.95j,
      -0.95-0.95j,
      -0.95-0.95j,
      -0.95-0.95j,
      -0.95-0.95j,
      0.95+0.95j,
      -0.95+0.95j,
      0.95+0.95j,
      -0.95-0.95j,
      -0.95+0.95j,
      0.95+0.95j,
      0.95+0.95j,
      -0.95+0.95j,
    ]

blocks:
  known: { type: vector.source, values: $values, output: byte, repeat: true, rate: 3.2 kHz }
  data: { type: random.source, rate: $(4 * 96.8 kHz) }
  group: { type: bit.pack, bits: 4 }
  frame: { type: stream.mux, lengths: [32, 968] }
  modulate: { type: qam.modulator, differential: false }
  channel: { type: channel.model, taps: [1, 0, 0, 0, 0.2j], frequency_offset: 1 kHz, noise: -20 dB }
  turn: { type: phase.rotator, phase: $phase }

  demodulate: { type: qam.demodulator, differential: false, output: soft }
  # Inside the demodulator there are two samples a symbol.
  mark: { type: sync.correlator, pattern: $points, hold: 2 }
  demodulate/equalise: { training: $points }

  decide: { type: bit.slicer }
  sent: { type: bit.unpack, bits: 4 }
  meter: { type: ber.meter, skip: 20000 }

connect:
  - known -> frame.in0
  - data -> group -> frame.in1
  - frame -> modulate -> channel -> turn -> demodulate -> decide -> meter
  - demodulate/carrier -> mark -> demodulate/equalise
  - frame -> sent -> meter.reference
