# yaml-language-server: $schema=../../schemas/experiment.schema.json
iqflow: 1
graph: ../testbed.yaml
grid:
  algorithm: [paper, adaptive]
  loss: [0, 0.1, 0.2, 0.5]
seeds: 8
duration: 15 s
measures:
  steady: { probe: cycle, field: coherence, from: 7.5 s }

report:
  order: 73
  title: Lost feedback
  text: >
    Each of four relays misses packets on its own. The paper's controller takes a missing packet for a 0, and the
    adaptive one skips it.
  plots:
    - title: Steady coherence
      x: { value: $(100 * loss), label: Packets lost, unit: "%" }
      y: { label: Coherence, max: 1 }
      series: [{ value: steady, label: $algorithm }]
  tables:
    - columns:
        - { label: controller, value: algorithm }
        - { label: chance of a loss, value: loss }
        - { label: share lost, value: $(packets_lost / bursts_forwarded) }
        - { label: coherence, value: steady }
