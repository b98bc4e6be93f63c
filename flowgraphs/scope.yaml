# yaml-language-server: $schema=../schemas/flowgraph.schema.json
# iqflow run flowgraphs/scope.yaml --monitor
iqflow: 1
description: A tone in noise through a low-pass filter, to try the monitor on

params:
  rate: 1 MHz
  frequency: 12.5 kHz

blocks:
  tone: { type: signal.source, rate: $rate, frequency: $frequency, amplitude: -6 dB }
  channel: { type: channel.model, noise: -30 dB }
  lowpass: { type: filter.lowpass, cutoff: 150 kHz, transition: 30 kHz }
  end: { type: null.sink }

connect:
  - tone -> channel -> lowpass -> end

panels:
  - { title: Before and after the filter, stream: [channel, lowpass], view: spectrum }
  - { title: After the filter, stream: lowpass, view: waterfall }
  - title: Controls
    controls:
      - tone.frequency
      - channel.noise
      - { param: lowpass.cutoff, min: 20 kHz, max: 400 kHz }
