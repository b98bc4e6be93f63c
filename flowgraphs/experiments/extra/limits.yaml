# yaml-language-server: $schema=../../../schemas/experiment.schema.json
iqflow: 1
graph: ../../testbed.yaml
params: { option: "", case: "", period: 50 ms, snr: 44 dB }
points:
  - { option: feed-forward, case: "Td, Tc = 100, 400 ms", compensate: true, delay: 100 ms, period: 400 ms }
  - { option: adaptive, case: "Td, Tc = 20, 100 ms", algorithm: adaptive, delay: 20 ms, period: 100 ms }
  - { option: adaptive, case: "Td, Tc = 50, 200 ms", algorithm: adaptive, delay: 50 ms, period: 200 ms }
  - { option: both, case: "Td, Tc = 50, 200 ms", algorithm: adaptive, compensate: true, delay: 50 ms, period: 200 ms }
  - { option: 8 sub-bands, case: 8 taps, subbands: 8, paths: 8 }
  - { option: 8 sub-bands, case: 16 taps, subbands: 8, paths: 16 }
  - { option: synchronised, case: pilot at 20 dB, synchronise: true, forward: 2.4 GHz, snr: 20 dB }
  - { option: synchronised, case: pilot at 10 dB, synchronise: true, forward: 2.4 GHz, snr: 10 dB }
  - { option: synchronised, case: Tc = 200 ms, synchronise: true, forward: 2.4 GHz, period: 200 ms }
  - { option: synchronised, case: Tc = 400 ms, synchronise: true, forward: 2.4 GHz, period: 400 ms }
set:
  cycle: $period
  relay_noise: $(-36.02 dB - snr) # the pilot reaches a relay at -36.02 dB
  back: 0.2 # strong feedback, so that only the pilot suffers
seeds: 6
duration: $(240 * period)
measures:
  steady: { probe: cycle, field: coherence, from: $(120 * period) }
  # As in ../wideband.yaml.
  best: { probe: cycle, field: ideal, reduce: first }
  reached: { probe: cycle, field: amplitude, from: $(120 * period) }

report:
  title: Where the options stop working
  text: Four relays, with the testbed's settings but for the one named.
  tables:
    - where: $(option != "8 sub-bands")
      columns:
        - { label: option, value: option }
        - { label: case, value: case }
        - { label: coherence, value: steady }
    - where: $(option == "8 sub-bands")
      columns:
        - { label: option, value: option }
        - { label: case, value: case }
        - { label: amplitude over the ideal, value: $(reached / best) }
