# yaml-language-server: $schema=../../schemas/sweep.schema.json
iqflow: 1
description: How close the testbed comes to full coherence, against the number of relays and the phase step
graph: ../testbed.yaml
grid:
  relays: [2, 4, 8]
  perturbation: { from: 5 deg, to: 25 deg, step: 10 deg }
seeds: 4
duration: 20 s
measures:
  mean_rss: { probe: cycle, field: rss, reduce: mean, from: 10 s }
  ideal_rss: { probe: cycle, field: ideal, reduce: last }
