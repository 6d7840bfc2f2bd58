format: 1
station: la-coruna
title: Plus, minus and not closed
about: >
  A point or scotch block that is not closed reports neither position, and no signal clears over
  it.
steps:
  - expect 8 is normal
  - 8 minus
  - expect 8 is moving
  - wait until 8 is reverse
  - 8 plus
  - wait until 8 is normal
  - fail 4 stuck
  - 4 minus
  - wait until 4 is undetected
  - expect alarm 4
  - refused A clear
  - 4 plus
  - wait until 4 is normal
  - A clear
  - fail 4
  - expect 4 is undetected and A is stop
