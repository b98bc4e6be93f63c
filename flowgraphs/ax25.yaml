# yaml-language-server: $schema=../schemas/flowgraph.schema.json
iqflow: 1
description: Decode G3RUH AX.25 frames from the audio of an FM receiver

params:
  input: recording.wav # the discriminator's output, before any de-emphasis
  baud: 9600 Bd

blocks:
  audio: { type: file.source, path: $input }
  left: { type: stream.convert, to: real } # a stereo file is read as I and Q
  lowpass: { type: filter.lowpass, cutoff: $(0.65 * baud), transition: $(0.25 * baud) }
  # A tuning error is a DC offset here. Unlike filter.dc_blocker, subtracting the mean adds no delay.
  mean: { type: filter.moving_average, time: $(400 / baud) }
  centre: { type: math.subtract }
  clock: { type: sync.symbols, symbol_rate: $baud }
  slicer: { type: bit.slicer }
  descrambler: { type: bit.descrambler, taps: [12, 17] }
  nrzi: { type: nrzi.decoder }
  deframer: { type: hdlc.deframer, min_length: 15 } # two addresses and a control byte
  report: { type: probe, name: frame }

connect:
  - audio -> left -> lowpass -> centre.a
  - lowpass -> mean -> centre.b
  - centre -> clock -> slicer -> descrambler -> nrzi -> deframer -> report
