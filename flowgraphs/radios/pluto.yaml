# yaml-language-server: $schema=../../schemas/radios.schema.json
#
# It needs uhd-soapysdr and the module SoapyPlutoSDR. A Pluto has no clock to time bursts by, so it only receives.
# Over USB 2 it keeps up with about 4 MHz.
iqflow: 1
description: An ADALM-Pluto as the receiver

params:
  args: type=soapy,driver=plutosdr # add uri=ip:192.168.2.1 to reach it over its network
  gain: 40 dB # 0 to 73 dB

radios:
  receiver: { backend: usrp, args: $args, rx_gain: $gain }
