# yaml-language-server: $schema=../schemas/flowgraph.schema.json
iqflow: 1
description: An amplify-and-forward relay, whose phase follows one bit of feedback a cycle
radios: radios/simulated.yaml

params:
  radio: relay0
  carrier: 908 MHz
  feedback: 928 MHz # the feedback's carrier; if it equals `carrier`, one receive stream serves both
  rate: 200 kHz
  delay: 10 ms
  cycle: 50 ms
  gain: 30 dB
  perturbation: 10 deg
  distribution: binary
  threshold: 6 dB # a burst to forward stands this far above the noise floor...
  window: 64 # ...over this many samples

blocks:
  listen: { type: uhd.source, radio: $radio, frequency: $carrier, rate: $rate }
  detect: { type: burst.detector, threshold: $threshold, window: $window, gap: 48, longest: $cycle }
  gate: { type: relay.gate, delay: $delay, cycle: $cycle }
  hold: { type: stream.delay, time: $delay }
  rotate: { type: phase.rotator }
  amplify: { type: math.gain, gain: $gain }
  send: { type: uhd.sink, radio: $radio, frequency: $carrier, rate: $rate }

  listen_back: { type: uhd.source, radio: $radio, frequency: $feedback, rate: $rate, bypass: $(feedback == carrier) }
  detect_back: { type: burst.detector, gap: 48, longest: $cycle }
  demodulate: { type: gmsk.packet_receiver }
  deframe: { type: packet.deframer }
  decode: { type: feedback.decoder, delay: $delay }
  control: { type: onebit.controller, perturbation: $perturbation, distribution: $distribution }

connect:
  - listen -> detect -> gate -> hold -> rotate -> amplify -> send
  - $(if(feedback == carrier, "listen", "listen_back")) -> detect_back -> demodulate -> deframe
  - deframe -> gate.packets
  - deframe -> decode.packets
  - gate.trials -> decode.trials
  - decode -> control -> rotate.phase
