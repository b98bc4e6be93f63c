# yaml-language-server: $schema=../../schemas/experiment.schema.json
iqflow: 1
graph: ../testbed.yaml
grid:
  offset: [0 Hz, 1 kHz, 2 kHz, 5 kHz]
set:
  relays: 4
seeds: 4
duration: 10 s
measures:
  steady: { probe: cycle, field: coherence, from: 5 s }

report:
  order: 25
  title: Frequency offsets cancel
  text: >
    Each radio's oscillator is off by a random amount, and no radio corrects it. A relay mixes down and up with the same
    oscillator, so its offset leaves only a phase, which the feedback takes care of.
  plots:
    - title: Steady coherence of 4 relays
      x: { value: offset, label: Largest offset either way, unit: Hz }
      y: { label: Coherence, min: 0.9, max: 1 }
      series: [{ value: steady }]
  tables:
    - columns:
        - { label: largest offset, value: offset }
        - { label: coherence, value: steady }
