# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
iqflow: 1
# y[n] = √m[n], where m[n] = (1 − alpha)·m[n − 1] + alpha·|x[n]|². Tags move by its delay, 1/(2·alpha) samples.
description: Gives a signal's running RMS amplitude

params:
  alpha: 0.0001 # The weight of each new sample, above 0 and up to 1.
  drain: false # At the end of the input, goes on until its last tags have come out.

inputs:
  in: square # complex | real
outputs:
  out: root # real

blocks:
  square: { type: math.power }
  mean:
    type: filter.iir
    feedforward: "$(alpha > 0 and alpha <= 1 ? alpha : refuse('alpha must be above 0, and 1 at most.'))"
    feedback: [1, $(alpha - 1)]
    drain: $drain
  root: { type: math.function, function: sqrt }

connect:
  - square -> mean -> root
