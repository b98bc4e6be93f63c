# yaml-language-server: $schema=../../schemas/experiment.schema.json
iqflow: 1
graph: ../beyond/mobility.yaml
grid:
  algorithm: [paper, adaptive]
  speed: [0 cm/s, 1 cm/s, 2 cm/s, 3 cm/s, 5 cm/s, 7 cm/s, 10 cm/s]
seeds: 12
duration: 12 s
measures:
  steady: { probe: cycle, field: coherence, from: 5 s }

report:
  order: 95
  title: "Past the paper: moving relays"
  text: >
    Four relays move in straight lines, each in its own direction, 2 km from the transmitter and 100 m from the
    receiver. At 908 MHz, 1 cm/s along a link turns its phase by 0.55° in a cycle.
  plots:
    - title: Steady coherence
      wide: true
      x: { value: &speed $(speed / 1 cm/s), label: Speed, unit: cm/s }
      y: { label: Coherence, min: 0.4, max: 1 }
      level: 0.9
      series: [{ value: steady, label: $algorithm }]
  tables:
    - columns:
        - { label: controller, value: algorithm }
        - { label: speed (cm/s), value: *speed }
        - { label: coherence, value: steady }
