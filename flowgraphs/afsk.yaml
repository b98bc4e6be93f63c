# yaml-language-server: $schema=../schemas/flowgraph.schema.json
iqflow: 1
description: Decode 1200 Bd AX.25 frames (APRS, packet radio) from audio that is flat, pre-emphasised or de-emphasised

params:
  input: recording.wav
  baud: 1200 Bd
  mark: 1200 Hz
  space: 2200 Hz
  slicers: 9 # each weighs the two tones `twist` differently from the last
  twist: 1.5 dB

blocks:
  audio: { type: file.source, path: $input }
  left: { type: stream.convert, to: real } # a stereo file is read as I and Q
  widen: { type: stream.convert, to: complex }
  # The strength of each tone over the last symbol and a little more.
  tune: { type: phase.rotator, count: 2, frequency: "$(index == 0 ? -mark : -space)" }
  resample: { type: resampler.arbitrary, count: 2, rate: $(10 * baud), drain: true }
  tone: { type: filter.fir, count: 2, taps: [0.4, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0.4], drain: true }
  strength: { type: math.magnitude, count: 2 }

  # Emphasis makes one tone stronger than the other, by an amount that differs from station to station.
  weigh: { type: math.gain, count: $slicers, gain: $(amplitude(twist * (index - (slicers - 1) / 2))) }
  compare: { type: math.subtract, count: $slicers }
  smooth: { type: filter.lowpass, count: $slicers, cutoff: $(0.7 * baud), transition: $(0.6 * baud), drain: true }
  clock: { type: sync.symbols, count: $slicers, symbol_rate: $baud }
  slicer: { type: bit.slicer, count: $slicers }
  nrzi: { type: nrzi.decoder, count: $slicers }
  deframer: { type: hdlc.deframer, count: $slicers, min_length: 15 } # two addresses and a control byte
  once: { type: message.unique, within: $(32 / baud) }
  report: { type: probe, name: frame }

connect:
  - audio -> left -> widen -> tune -> resample -> tone -> strength
  - strength[0] -> compare.a
  - strength[1] -> weigh -> compare.b
  - compare -> smooth -> clock -> slicer -> nrzi -> deframer -> once -> report
