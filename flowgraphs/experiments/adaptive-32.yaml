# yaml-language-server: $schema=../../schemas/experiment.schema.json
iqflow: 1
graph: ../testbed.yaml
grid:
  algorithm: [paper, adaptive]
set:
  relays: 32
seeds: 3
duration: 45 s
measures:
  steady: { probe: cycle, field: coherence, from: 25 s }

report:
  order: 71
  title: An adaptive step with 32 relays
  text: One bit a cycle now serves 32 phases, and the oscillators undo part of what it gains.
  plots:
    - title: The climb
      wide: true
      probe: cycle
      x: { value: $(cycle + 1), label: Cycle, bin: 10 }
      y: { label: Coherence, min: 0, max: 1 }
      series: [{ value: coherence, label: $algorithm }]
  tables:
    - columns:
        - { label: controller, value: algorithm }
        - { label: coherence, value: steady }
        - { label: cycles to 0.8, value: $(cycle + 1), when: { probe: cycle, mean: coherence, passes: 0.8 } }
        - { label: cycles to 0.9, value: $(cycle + 1), when: { probe: cycle, mean: coherence, passes: 0.9 } }
