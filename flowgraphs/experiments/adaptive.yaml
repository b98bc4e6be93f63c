# yaml-language-server: $schema=../../schemas/experiment.schema.json
iqflow: 1
graph: ../testbed.yaml
grid:
  algorithm: [paper, adaptive]
seeds: 32
duration: 8 s
measures:
  steady: { probe: cycle, field: coherence, from: 5 s }

report:
  order: 70
  title: "Past the paper: an adaptive step"
  text: >
    Four relays, and still one bit a cycle. The adaptive controller moves on a 0 as well as on a 1, starts with wide
    steps and shrinks them as its moves stop agreeing.
  plots:
    - title: The climb
      probe: cycle
      x: { value: $(cycle + 1), label: Cycle, max: 100 }
      y: { label: Coherence, min: 0, max: 1 }
      series: [{ value: coherence, label: $algorithm }]
    - title: What is left to gain
      probe: cycle
      x: { value: $(cycle + 1), label: Cycle, bin: 4 }
      y: { label: 1 − coherence, log: true, min: 0.001, max: 1 }
      series: [{ value: $(1 - coherence), label: $algorithm }]
  tables:
    - columns:
        - { label: controller, value: algorithm }
        - { label: coherence, value: steady }
        - { label: cycles to 0.9, value: $(cycle + 1), when: { probe: cycle, mean: coherence, passes: 0.9 } }
