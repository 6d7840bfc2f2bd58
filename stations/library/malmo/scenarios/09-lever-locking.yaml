format: 1
station: malmo
title: The levers lock each other
about: >
  A locked lever does not move, and the refusal names what holds it. Watch this one, or ask why,
  to read the reasons.
steps:
  - lever 69 inward
  - expect A is clear-two
  - why lever 17 reverse
  - refused lever 17 reverse
  - refused lever 52 reverse
  - why lever 7 outward
  - refused lever 7 outward
  - refused lever 7 inward
  - refused lever 36 outward
  - expect 17 is normal and 52a is normal and P7 is stop
  - lever 69 upright
  - lever 17 reverse
  # And the other way round: points that lead nowhere, or are on the move, lock the signal lever.
  - refused lever 69 inward
  - wait until 17 is reverse
  - lever 69 inward
  - expect A is clear
  - refused lever 1 outward
