format: 1
station: falsterbo
title: Flashing prepares, and steady executes
about: A ship moves only on steady free passage. The south distant repeats its signal.
steps:
  - vessel V1 from south
  - S2 tie-up flashing
  - expect S2D is tie-up-flashing
  - S2 tie-up
  - expect S2 is tie-up and S2D is tie-up
  - barrier-a down
  - barrier-b down
  - wait until barrier-a is down and barrier-b is down
  - lock unlock
  - wait until lock is unlocked
  - span raise
  - wait until span is raised
  - S2 free flashing
  - expect S2D is free-flashing
  - wait 2m
  - expect V1 is stopped
  - S2 free
  - expect S2D is free and V1 is running
  - wait until V1 is gone
  - S2 stop flashing
  - expect S2D is stop-flashing
