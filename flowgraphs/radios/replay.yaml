# yaml-language-server: $schema=../../schemas/radios.schema.json
iqflow: 1
description: A recording as the receiver

params:
  input: recording.sigmf-meta
  repeat: false

radios:
  receiver: { backend: recording, path: $input, repeat: $repeat }
