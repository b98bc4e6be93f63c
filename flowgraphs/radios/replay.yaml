# yaml-language-server: $schema=../../schemas/radios.schema.json
iqflow: 1
description: A recording as the receiver

params:
  input: recording.sigmf-meta
  format: "" # such as cu8, for a file whose name does not say
  repeat: false

radios:
  receiver: { backend: recording, path: $input, format: $format, repeat: $repeat }
