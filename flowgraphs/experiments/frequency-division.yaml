# yaml-language-server: $schema=../../schemas/experiment.schema.json
iqflow: 1
graph: ../testbed.yaml
params: { variant: "" }
points:
  - { variant: same carrier, forward: 908 MHz }
  - { variant: unsynchronised, forward: 918 MHz }
  - { variant: unsynchronised, forward: 2.4 GHz }
  - { variant: synchronised, forward: 918 MHz, synchronise: true }
  - { variant: synchronised, forward: 2.4 GHz, synchronise: true }
  - { variant: synchronised, forward: 5.8 GHz, synchronise: true }
seeds: 4
duration: 12 s
measures:
  steady: { probe: cycle, field: coherence, from: 6 s }

report:
  order: 90
  title: "Past the paper: frequency division"
  text: >
    Four relays hear the pilot at 908 MHz and forward it on another carrier, so their offsets no longer cancel. To
    synchronise, each follows the pilot's phase with a Kalman filter and scales it to the new carrier.
  plots:
    - title: Forwarding at 2.4 GHz, and on the same carrier
      wide: true
      where: $(forward == 2.4 GHz or forward == 908 MHz)
      probe: cycle
      x: { value: cycle, label: Cycle, bin: 4 }
      y: { label: Coherence, min: 0, max: 1 }
      series: [{ value: coherence, label: $variant }]
  tables:
    - columns:
        - { label: relays, value: variant }
        - { label: forwarded at, value: forward }
        - { label: coherence, value: steady }
