# yaml-language-server: $schema=../../schemas/experiment.schema.json
iqflow: 1
graph: ../testbed.yaml
points:
  - { relays: 2, delay: 10 ms, cycle: 50 ms }
  - { relays: 2, delay: 20 ms, cycle: 100 ms }
  - { relays: 2, delay: 50 ms, cycle: 100 ms }
  - { relays: 2, delay: 50 ms, cycle: 200 ms }
  - { relays: 4, delay: 50 ms, cycle: 200 ms }
seeds: 8
duration: $(300 * cycle)
measures:
  steady: { probe: cycle, field: coherence, from: $(60 * cycle) }

report:
  order: 30
  title: Longer delays and cycles
  text: >
    The relays take steps of 10°. Once the phase error σφ is as large as the step, the algorithm no longer keeps up.
  monte_carlo: { relays: $relays, delay: $delay, cycle: $cycle }
  plots:
    - title: Td = $delay, Tc = $cycle
      caption: Two relays, the first seed.
      where: $(seed == 1 and relays == 2)
      probe: cycle
      x: { value: cycle, label: Cycle }
      y: { label: RSS over its maximum, min: 0, max: 1.05 }
      series:
        - { value: coherence, label: measured }
        - { value: 1, label: maximum, dashed: true }
    - title: Steady coherence of two relays
      where: $(relays == 2)
      x: { value: $(phase_error * 180 / pi), label: σφ, unit: degrees, min: 0 }
      y: { label: Coherence }
      series:
        - { value: steady, label: flowgraph, style: points }
        - { value: mc_coherence, label: cycle-level Monte Carlo, dashed: true }
  tables:
    - caption: A mean of few seeds can touch 0.9 by chance where the coherence settles far below.
      columns:
        - { label: relays, value: relays }
        - { label: Td, value: delay }
        - { label: Tc, value: cycle }
        - { label: σφ (degrees), value: $(phase_error * 180 / pi) }
        - { label: coherence, value: steady }
        - { label: cycle-level Monte Carlo, value: mc_coherence }
        - { label: cycles to touch 0.9, value: $(cycle + 1), when: { probe: cycle, mean: coherence, passes: 0.9 } }
