format: 1
station: henriksdal
title: A circuit that flickers or sticks
about: The crossing warns, says so, and opens again after the repair.
steps:
  - fail S2 flicker
  - expect crossing is warning
  - wait until crossing is open within 5s
  - fail S1
  - expect crossing is warning
  - wait 5m
  - expect alarm crossing
  - train T1 from east
  - wait until T1 is gone
  - repair S1
  - wait until crossing is open within 5s
  - expect no alarm
