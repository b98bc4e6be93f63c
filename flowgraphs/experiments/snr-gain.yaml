# yaml-language-server: $schema=../../schemas/experiment.schema.json
iqflow: 1
graph: $file
params:
  design: ""
  file: ../testbed.yaml
  input_snr: 15 dB # at each relay
  settling: $(if(design == "naive", 0, 12 * relays + 40)) # cycles to leave out
  measured: $(if(design == "naive", 10, 80)) # cycles to measure
points:
  - { design: over the air, file: ../testbed.yaml }
  - { design: naive, file: graphs/naive.yaml }
grid:
  relays: [1, 2, 4, 8, 16, 32]
set:
  relay_noise: $(-36.02 dB - input_snr) # the pilot reaches a relay at -36.02 dB
seeds: 3
duration: $(50 ms * (settling + measured))
measures:
  output_snr: { probe: cycle, field: envelope_snr, from: $(50 ms * settling) }
  sample_bits: { probe: cycle, field: bits }

report:
  order: 40
  title: Output SNR and local overhead against the number of relays
  text: >
    Each relay hears the pilot at 15 dB, and the noise that it forwards is 30 dB above the receiver's own. Signals add
    in amplitude and noises in power, so the SNR grows with N, less what imperfect phases lose.

    In the naive design every node sends 8-bit I and Q to a central processor, which aligns and adds them. That loses
    nothing, but its local traffic grows with N. Combining over the air takes one 5 ms slot, shared by all the relays,
    and one feedback packet of 104 bits.
  plots:
    - title: Output SNR
      x: &relays { value: relays, label: Relays, log: true, ticks: [1, 2, 4, 8, 16, 32] }
      y: { label: SNR, unit: dB }
      series:
        - { value: output_snr, label: $design }
        - { value: $(input_snr + 10 * log10(relays)), label: 15 dB + 10 log10 N, dashed: true }
    - title: Local overhead
      x: *relays
      y: { label: Bits a cycle, log: true }
      series:
        - { value: &bits '$(if(design == "naive", sample_bits, 104 * packets_framed / cycles))', label: $design }
  tables:
    - columns:
        - { label: design, value: design }
        - { label: relays, value: relays }
        - { label: SNR gain (dB), value: $(output_snr - input_snr) }
        - { label: 10 log10 N, value: $(10 * log10(relays)) }
        - { label: local bits a cycle, value: *bits }
