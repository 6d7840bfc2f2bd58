format: 1
station: falsterbo
title: A ship ties up, and leaves the fairway to another
about: A long ship that waits in the fairway leaves no room to pass. Shown "tie up", it moors.
steps:
  - vessel Collier from south length 100m
  - vessel Tug from north
  - barrier-a down
  - barrier-b down
  - wait until barrier-a is down and barrier-b is down
  - lock unlock
  - wait until lock is unlocked
  - span raise
  - wait until span is raised
  - S1 free
  - S2 tie-up flashing
  - wait 2m
  - expect Tug is stopped and Collier is stopped
  - S2 tie-up
  - wait 44s
  - expect Tug is stopped
  - wait 1s
  - expect Tug is running and Collier is stopped
  - wait until Tug is gone
  - S1 stop
  - S2 free
  - wait until Collier is gone
