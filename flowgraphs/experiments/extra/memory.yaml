# yaml-language-server: $schema=../../../schemas/experiment.schema.json
iqflow: 1
graph: ../../testbed.yaml
grid:
  memory: [4, 65536] # the second outlasts the run
seeds: 4
duration: 150 s
measures:
  late: { probe: cycle, field: coherence, from: 100 s }

report:
  title: A receiver that never forgets
  text: Once it has seen its best RSS, it sends no more 1s, and the four relays' phases drift apart.
  plots:
    - title: Coherence
      wide: true
      probe: cycle
      x: { value: time, label: Time, unit: s, bin: 1 }
      y: { label: Coherence, min: 0, max: 1 }
      series: [{ value: coherence, label: K = $memory }]
  tables:
    - columns:
        - { label: K, value: memory }
        - { label: coherence after 100 s, value: late }
