# yaml-language-server: $schema=../../schemas/experiment.schema.json
iqflow: 1
graph: ../testbed.yaml
params: { change: "", at: 6 s }
points:
  - { change: A fourth relay joins, schedule: [{ radio: relay3, on: 6 s }] }
  - { change: One link's phase jumps by 180°, jump: 180 deg, jump_at: 6 s }
grid:
  algorithm: [paper, adaptive]
seeds: 8
duration: 12 s
measures:
  before: { probe: cycle, field: coherence, from: 5 s, to: 6 s }
  after: { probe: cycle, field: coherence, from: 11 s }

report:
  order: 72
  title: Recovery from a change
  text: The change comes once the adaptive step has shrunk. Moves that agree again widen it.
  plots:
    - title: $change
      probe: cycle
      x: { value: $((time - at) / 50 ms), label: Cycles since the change, bin: 2, min: -20 }
      y: { label: Coherence, min: 0.4, max: 1 }
      series: [{ value: coherence, label: $algorithm }]
  tables:
    - columns:
        - { label: change, value: change }
        - { label: controller, value: algorithm }
        - { label: coherence before, value: before }
        - label: cycles back to 0.95
          value: $(round((time - at) / 50 ms))
          # A relay that joins listens for a cycle before it sends.
          when: { probe: cycle, mean: "$(if(time > at and senders == 4, coherence, 0))", passes: 0.95 }
        - { label: coherence 100 cycles later, value: after }
