format: 1
station: henriksdal
title: A day's trains
about: Every one gives the road its thirty seconds.
steps:
  - traffic on
  - wait 23h59m
  - expect Goods is gone and Up-50 is gone and crossing is open
  - expect no alarm
