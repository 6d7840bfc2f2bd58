format: 1
station: demopolis
title: A boat restarts the six minutes
about: They run from the start of the descent that seats the span.
steps:
  - train T1 from north
  - wait until span is lowering
  - train T1 hold
  - wait 30s
  - occupy beam
  - wait 2m
  - vacate beam
  - wait 5m59s
  - expect HN is clear
  - wait 1s
  - expect HN is stop
  - occupy 5T
  - wait 10m
  - expect span is seated
  - vacate 5T
  - wait until span is raising within 6s
