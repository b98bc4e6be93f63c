# yaml-language-server: $schema=../schemas/flowgraph.schema.json
iqflow: 1
description: Find the bursts in a recording

params:
  input: capture.cf32
  format: "" # by default, what the file's header or extension says
  rate: 1 MHz # for a file that does not state its own

blocks:
  recording: { type: file.source, path: $input, format: $format, rate: $rate }
  detector: { type: burst.detector }
  report: { type: probe, name: burst }

connect:
  - recording -> detector
  - detector.bursts -> report
