# yaml-language-server: $schema=../../schemas/experiment.schema.json
iqflow: 1
graph: ../testbed.yaml
grid:
  relays: [3, 4]
set:
  stagger: 5 s
duration: $((relays + 1) * stagger)
measures:
  final: { probe: cycle, field: rss, from: $(relays * stagger) }
  sum: { probe: cycle, field: ideal, from: $(relays * stagger) }

report:
  order: 20
  title: Relays switched on one by one
  text: >
    A relay joins every 5 s, with a random phase and no word to the others. The amplitude climbs to the sum of the
    relays' own, and then dips now and again, because the relays never stop trying steps.
  plots:
    - title: $relays relays
      probe: cycle
      x: { value: time, label: Time, unit: s }
      y: { label: Mean amplitude of the relayed burst, min: 0 }
      series:
        - { value: rss, label: measured }
        - { value: ideal, label: sum of the relays' amplitudes, dashed: true }
  tables:
    - columns:
        - { label: relays, value: relays }
        - { label: amplitude in the last 5 s, value: final }
        - { label: sum of the relays' own, value: sum }
        - { label: ratio, value: $(final / sum) }
