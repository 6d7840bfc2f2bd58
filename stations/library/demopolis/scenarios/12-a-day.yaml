format: 1
station: demopolis
title: A day on the river
about: A freight each way, the Monday local, eight tows and the pleasure craft.
steps:
  - traffic on
  - wait 23h59m
  - expect Freight-S is gone and Freight-N is gone and Local is gone
  - expect Tow-down-4 is gone and Tow-up-4 is gone and Launch-1 is gone
  - expect span is raised
  - expect no alarm
