# yaml-language-server: $schema=../schemas/flowgraph.schema.json
iqflow: 1
description: A loop of streams, y[n] = x[n] + feedback·y[n − delay], in which a burst echoes and dies away
duration: 1 s

params:
  delay: 100 ms
  feedback: -6 dB

blocks:
  beep: { type: burst.source, rate: 48 kHz, period: 1 s, length: 50 ms }
  sum: { type: math.add }
  wall: { type: stream.delay, time: $delay } # the latency that makes the loop legal
  loss: { type: math.gain, gain: $feedback }
  meter: { type: power.meter, time: $delay }
  report: { type: probe, name: echo }

connect:
  - beep -> sum.a
  - sum -> wall -> loss -> sum.b
  - sum -> meter -> report

panels:
  - { title: Power of each echo (dB), probe: echo, y: power }
