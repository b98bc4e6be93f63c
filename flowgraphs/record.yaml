# yaml-language-server: $schema=../schemas/flowgraph.schema.json
iqflow: 1
description: Record a radio to SigMF, with an annotation on each burst
radios: radios/simulated.yaml # --radios names real ones
duration: 1 s # --duration changes it; Ctrl-C ends it sooner

params:
  output: recording.sigmf-meta
  radio: receiver
  frequency: 908 MHz
  rate: 200 kHz
  format: cf32_le # ci16_le takes half the space
  note: ""
  threshold: 6 dB # a burst is this far above the noise floor
  bursts: true # false leaves the annotations out

blocks:
  listen: { type: uhd.source, radio: $radio, frequency: $frequency, rate: $rate }
  detector: { type: burst.detector, threshold: $threshold, bypass: $(not bursts) }
  store:
    type: file.sink
    path: $output
    format: $format
    frequency: $frequency
    datetime: now
    description: $note

connect:
  - listen -> detector -> store
