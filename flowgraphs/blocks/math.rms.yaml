# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
iqflow: 1
# y[n] = √m[n], where m[n] = (1 − alpha)·m[n − 1] + alpha·|x[n]|².
description: Gives a signal's running RMS amplitude

params:
  alpha: 0.0001 # The weight of each new sample.

inputs:
  in: square # complex | real
outputs:
  out: root # real

blocks:
  square: { type: math.power }
  mean: { type: filter.iir, feedforward: [$alpha], feedback: [1, $(alpha - 1)] }
  root: { type: math.function, function: sqrt }

connect:
  - square -> mean -> root
