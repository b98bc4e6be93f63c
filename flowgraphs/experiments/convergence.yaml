# yaml-language-server: $schema=../../schemas/experiment.schema.json
iqflow: 1
graph: ../testbed.yaml
params:
  cycles: $(80 + 24 * relays) # the later half counts as steady
grid:
  relays: [2, 3, 4, 10]
seeds: 8
duration: $(50 ms * cycles)
measures:
  steady: { probe: cycle, field: coherence, from: $(25 ms * cycles) }

report:
  order: 15
  title: From random phases
  text: >
    The testbed, sample by sample, beside the cycle-level Monte Carlo of the same settings. Runs differ widely in how
    soon they converge, so the cycle at which their mean passes 0.9 takes many more seeds than these to pin down.
  monte_carlo: { relays: $relays }
  plots:
    - title: The climb
      probe: cycle
      x: { value: cycle, label: Cycle, max: 160 }
      y: { label: Coherence, min: 0, max: 1 }
      series: [{ value: coherence, label: N = $relays }]
    - title: Steady coherence
      x: { value: relays, label: Relays }
      y: { label: Coherence, min: 0.9, max: 1 }
      series:
        - { value: steady, label: flowgraph, style: points }
        - { value: mc_coherence, label: cycle-level Monte Carlo, dashed: true }
  tables:
    - columns:
        - { label: relays, value: relays }
        - { label: coherence, value: steady }
        - { label: Monte Carlo, value: mc_coherence }
        - { label: cycles to 0.9, value: $(cycle + 1), when: { probe: cycle, mean: coherence, passes: 0.9 } }
        - { label: Monte Carlo, value: mc_cycles }
