format: 1
station: santiago
title: Plus, minus and not closed
about: >
  A point or scotch block that is not closed reports neither position, and no signal clears over
  it.
steps:
  - expect 11 is normal
  - 11 minus
  - expect 11 is moving
  - wait until 11 is reverse
  - 11 plus
  - wait until 11 is normal
  - fail 6 stuck
  - 6 minus
  - wait until 6 is undetected
  - expect alarm 6
  - refused A clear
  - 6 plus
  - wait until 6 is normal
  - A clear
  - fail 6
  - expect 6 is undetected and A is stop
