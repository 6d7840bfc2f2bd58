format: 1
station: santiago
title: A route set switch by switch
about: >
  One impulse completes a throw, and one that is refused is lost. The signal clears for the way
  that the points lie.
steps:
  - occupy 6T
  - refused 6 minus
  - vacate 6T
  - wait 10s
  - expect 6 is normal
  - 6 minus
  - expect 6 is moving
  - refused A clear
  - wait until 6 is reverse
  - expect A is stop
  - A clear
  - expect A-I is locked
  - train Railcar from coruna
  - wait until A-I is free
  - 6 plus
  - wait until 6 is normal
