format: 1
station: la-coruna
title: A route set switch by switch
about: >
  One impulse completes a throw, and one that is refused is lost. The signal clears for the way
  that the points lie.
steps:
  - occupy 5T
  - refused 5 minus
  - vacate 5T
  - wait 10s
  - expect 5 is normal
  - 4 minus
  - 5 minus
  - expect 5 is moving
  - refused A clear
  - wait until 5 is reverse
  - expect A is stop
  - A clear
  - expect A-I is locked
  - train Railcar from santiago
  - wait until A-I is free
  - 5 plus
  - wait until 5 is normal
