format: 1
station: falsterbo
title: What the span and its lock need
about: >
  The span unlocks only when rail and road are stopped, and the barriers wait until it is locked
  again.
steps:
  - refused span raise
  - refused lock unlock
  - barrier-a down
  - barrier-b down
  - wait until barrier-a is down and barrier-b is down
  - 1 reverse
  - refused lock unlock
  - 1 normal
  - wait until 1 is normal
  - fail L
  - refused lock unlock
  - repair L
  - refused span raise
  - lock unlock
  - wait until lock is unlocked
  - refused barrier-a up
  - span raise
  - wait until span is raised
  - refused lock lock
  - span lower
  - wait until span is seated
  - refused barrier-a up
  - lock lock
  - wait until lock is locked
  - 1 reverse
  - barrier-a up
  - barrier-b up
  - wait until L is white-flashing
