# yaml-language-server: $schema=../../schemas/radios.schema.json
#
# It starts rtl_tcp, from the package rtl-sdr. For a dongle on another machine, give `address: HOST:1234` in place of `device`.
iqflow: 1
description: An RTL-SDR dongle as the receiver

params:
  device: 0 # as rtl_test lists them
  gain: 30 dB # leave it out for the tuner's automatic gain
  error: 0 ppm

radios:
  receiver: { backend: rtl_tcp, device: $device, gain: $gain, error: $error }
