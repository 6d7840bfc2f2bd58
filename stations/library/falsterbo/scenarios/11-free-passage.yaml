format: 1
station: falsterbo
title: Free passage needs the raised span, one side at a time
about: The span stays up until a time release has run after it.
steps:
  - refused S1 free
  - refused S1 free flashing
  - S1 tie-up
  - barrier-a down
  - barrier-b down
  - wait until barrier-a is down and barrier-b is down
  - lock unlock
  - wait until lock is unlocked
  - span raise
  - wait until span is raised
  - S1 free flashing
  - refused S2 free
  - refused S2 free flashing
  - S2 tie-up
  - refused span lower
  - S1 stop
  - wait 89s
  - refused span lower
  - wait 1s
  - span lower
  - refused S2 free
