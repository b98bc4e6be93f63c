# yaml-language-server: $schema=../../schemas/radios.schema.json
#
# It needs the packages uhd-soapysdr and soapysdr0.8-module-hackrf. A HackRF has no clock to time bursts by, so it only
# receives. Give the graph a rate from 2 MHz to 20 MHz.
iqflow: 1
description: A HackRF One as the receiver

params:
  args: type=soapy,driver=hackrf # add serial=... if there are several
  gain: 40 dB # of its three amplifiers together

radios:
  receiver: { backend: usrp, args: $args, rx_gain: $gain }
