# yaml-language-server: $schema=../schemas/flowgraph.schema.json
iqflow: 1
description: Record two broadcast FM stations in noise, at 100 and 100.3 MHz, with a tone on each side of their stereo
duration: 5 s

params:
  output: band.sigmf-meta

blocks:
  left: { type: signal.source, count: 2, rate: 48 kHz, frequency: $(440 Hz * (index + 1)), amplitude: 0.5 }
  right: { type: signal.source, count: 2, rate: 48 kHz, frequency: $(660 Hz * (index + 1)), amplitude: 0.5 }
  station: { type: wbfm.transmitter, count: 2 }
  place: { type: phase.rotator, count: 2, frequency: $(300 kHz * index) }
  band: { type: math.add }
  level: { type: math.gain, gain: 0.3 }
  air: { type: channel.model, noise: -50 dB }
  record: { type: file.sink, path: $output, format: ci16_le, frequency: 100 MHz }

connect:
  - left -> station.left
  - right -> station.right
  - station -> place -> band -> level -> air -> record
