format: 1
station: demopolis
title: Five lights, fixed approach signals, and a beam to adjust
about: A rise of the river drowns the beam until it is moved up.
steps:
  - river rise 2m
  - expect alarm beam
  - train T1 from north
  - wait until siren is on
  - expect nav-2 is yellow-flashing and nav-3 is yellow-flashing and nav-4 is yellow-flashing
  - expect nav-tower is yellow-flashing and beam is broken
  - wait 7m
  - expect span is raised
  - beam adjust
  - wait until HN is clear
  - expect AN is caution and AS is caution
  - expect no alarm
