# yaml-language-server: $schema=../schemas/flowgraph.schema.json
#
#   iqflow run flowgraphs/fm-radio.yaml --monitor --set station=98.5MHz --set input=band.sigmf-meta
#   iqflow run flowgraphs/fm-radio.yaml --monitor --set station=98.5MHz --radios flowgraphs/radios/rtl-sdr.yaml
iqflow: 1
description: Listen to broadcast FM in stereo, from a recording or a dongle
radios: radios/replay.yaml

params:
  station: 100 MHz
  rate: 2.4 MHz # a recording keeps its own, if it states one
  tau: 75 us # 50 us outside the Americas and Korea
  stereo: true
  volume: -3 dB
  system: auto # of audio.sink; `page` for the browser alone

blocks:
  listen: { type: uhd.source, radio: receiver, frequency: $station, rate: $rate }
  receive: { type: wbfm.receiver, inherit: true }
  level: { type: math.gain, count: 2, gain: $volume }
  speakers: { type: audio.sink, system: $system }

connect:
  - listen -> receive
  - receive.left -> level[0] -> speakers.left
  - receive.right -> level[1] -> speakers.right

panels:
  - title: Tuning
    controls:
      - { param: station, min: 87.5 MHz, max: 108 MHz }
      - { param: volume, min: -40 dB, max: 0 dB }
      - stereo
  - { title: The band about the station, stream: listen, view: waterfall }
  - { title: Multiplex, stream: receive.multiplex, view: spectrum }
  - { title: Sound in this page, stream: ["level[0]", "level[1]"], view: sound }
