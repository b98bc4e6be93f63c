# yaml-language-server: $schema=../../schemas/experiment.schema.json
iqflow: 1
graph: ../beyond/wideband.yaml
grid:
  subbands: [1, 2, 4, 8, 16]
seeds: 6
duration: 12 s
measures:
  # In the first cycle the relays' filters are still flat. Dips that they make later count against them.
  best: { probe: cycle, field: ideal, reduce: first }
  reached: { probe: cycle, field: amplitude, from: 7 s }

report:
  order: 80
  title: "Past the paper: wideband channels"
  text: >
    Every link to and from the four relays has three random taps, and the pilot sweeps 160 kHz. The receiver sends a
    bit for each sub-band, however many relays there are. One sub-band is the paper's single phase. The ideal has all
    relays in phase at every frequency.
  plots:
    - title: The climb
      where: $(subbands == 1 or subbands == 8)
      probe: cycle
      x: { value: cycle, label: Cycle, bin: 2 }
      y: &share { label: Amplitude over the ideal, min: 0.4, max: 1 }
      series: [{ value: $(amplitude / best), label: '$(if(subbands == 1, "a single phase", "8 sub-bands"))' }]
    - title: Steady amplitude
      x: { value: subbands, label: Sub-bands, log: true, ticks: [1, 2, 4, 8, 16] }
      y: *share
      series:
        - { value: $(reached / best), label: measured }
  tables:
    - columns:
        - { label: sub-bands, value: subbands }
        - { label: amplitude over the ideal, value: $(reached / best) }
