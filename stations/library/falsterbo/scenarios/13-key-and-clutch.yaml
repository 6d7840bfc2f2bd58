format: 1
station: falsterbo
title: The key and the clutch
about: With the key out every signal stays at stop, and the engaged clutch holds the key.
steps:
  - key out
  - expect L is red-flashing
  - refused clutch engage
  - key in
  - route A falsterbo
  - wait until A is clear
  - key out
  - expect A is stop
  - refused A clear
  - refused S1 tie-up
  - key in
  - expect A is stop
  - cancel A
  - wait until A-falsterbo is free
  - 1 normal
  - 2 normal
  - wait until 1 is normal and 2 is normal
  - lock unlock
  - wait until lock is unlocked
  - refused clutch engage
  - key out
  - clutch engage
  - refused key in
  - clutch disengage
  - key in
