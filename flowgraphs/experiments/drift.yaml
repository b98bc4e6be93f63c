# yaml-language-server: $schema=../../schemas/experiment.schema.json
iqflow: 1
graph: ../beyond/drift.yaml
params: { variant: "", snr: 20 } # of the pilot at each relay, in dB
points:
  - { variant: paper, compensate: false, snr: 10 }
  - { variant: paper, compensate: false, snr: 40 }
  - { variant: feed-forward, snr: 5 }
  - { variant: feed-forward, snr: 7.5 }
  - { variant: feed-forward, snr: 10 }
  - { variant: feed-forward, snr: 15 }
  - { variant: feed-forward, snr: 20 }
  - { variant: feed-forward, snr: 40 }
set:
  relay_noise: $(-36.02 dB - snr * 1 dB) # the pilot reaches a relay at -36.02 dB
  back: 0.2 # strong feedback, so that only the pilot suffers
seeds: 4
duration: 40 s
measures:
  steady: { probe: cycle, field: coherence, from: 20 s }
  senders: { probe: cycle, field: senders, from: 20 s }

report:
  order: 60
  title: "Past the paper: drift feed-forward"
  text: >
    Four relays at Td, Tc = 50, 200 ms, with oscillators off by up to 5 kHz. Each measures its offset against the pilot
    and takes out the phase that this adds over Td. The feedback is unchanged.
  plots:
    - title: A pilot at 40 dB
      where: $(snr == 40)
      probe: cycle
      x: { value: cycle, label: Cycle, bin: 4 }
      y: { label: Coherence, min: 0, max: 1 }
      series: [{ value: coherence, label: $variant }]
    - title: Steady coherence
      x: { value: snr, label: Pilot SNR, unit: dB }
      y: { label: Coherence, min: 0, max: 1 }
      level: 0.93
      series: [{ value: steady, label: $variant }]
  tables:
    - columns:
        - { label: relays' method, value: variant }
        - { label: pilot SNR (dB), value: snr }
        - { label: coherence, value: steady }
        - { label: relays heard in a cycle, value: senders }
