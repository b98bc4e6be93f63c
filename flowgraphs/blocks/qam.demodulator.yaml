# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
iqflow: 1
# It finds the clock, the carrier and the channel by itself, at any level, in a few thousand symbols. The carrier may be
# off by 5% of the symbol rate; put `sync.fll` before it for more, or for Doppler. [modems.md](modems.md#qam-and-equalisers) has figures.
description: Demodulates QAM, PSK or any constellation, through echoes

params:
  constellation: 16qam # A name or a list of points, as for symbol.mapper.
  differential: true # As at the modulator.
  output: bits # bits, values or soft, as for symbol.demapper.
  samples_per_symbol: 4 # It need not be whole.
  rolloff: 0.35 # The pulse's excess bandwidth.
  order: [4, 8] # The powers that may leave a line at the carrier, such as 16 for 16-PSK or 12 for 16-APSK.
  taps: 21 # The equaliser's forward taps, half a symbol apart.
  feedback: 3 # Its taps on earlier decisions.
  step: 0.02 # Its normalised step.
  carrier_bandwidth: 0.003 # As a share of the symbol rate.
  clock_bandwidth: 0.001 # Likewise.

inputs:
  in: matched # complex
outputs:
  out: decide # bit | byte | real
  symbols: equalise # complex: one a symbol, for a constellation plot.

blocks:
  matched: { type: filter.rrc, inherit: true, span: 16, drain: true }
  clock:
    { type: sync.symbols, inherit: [samples_per_symbol], oversample: 2, bandwidth_share: $clock_bandwidth, damping: 1 }
  carrier: { type: sync.frequency_search, order: $order, stride: 2 }
  equalise: { type: symbol.equaliser, inherit: true, samples_per_symbol: 2 }
  decide: { type: symbol.demapper, inherit: true }

connect:
  - matched -> clock -> carrier -> equalise -> decide
