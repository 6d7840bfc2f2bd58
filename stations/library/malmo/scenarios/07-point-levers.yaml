format: 1
station: malmo
title: One, two and three machines
about: >
  A point lever works one, two or three machines together, in the time of one.
steps:
  - lever 14 reverse
  - lever 22 reverse
  - lever 40 reverse
  - wait 3.5s
  - expect 14 is moving and 22a is moving and 22b is moving
  - expect 40a is moving and 40b is moving and 40c is moving
  - wait 0.5s
  - expect 14 is reverse and 22a is reverse and 22b is reverse
  - expect 40a is reverse and 40b is reverse and 40c is reverse
  - refused lever 13 reverse
