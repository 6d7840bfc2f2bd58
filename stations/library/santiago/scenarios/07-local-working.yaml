format: 1
station: santiago
title: A point is handed over
about: >
  The shunter works it with his foot switch, which is dead under a vehicle. A locked point cannot
  be handed over, and no route is set over one that is.
steps:
  - route M10 goods
  - refused 7 local
  - wait until M10 is shunt
  - refused 7 local
  - cancel M10
  - refused 7 foot
  - 7 local
  - expect 7 is local
  - refused 7 minus
  - refused route M10 goods
  - 7 foot
  - wait until 7 is reverse
  - occupy 7T
  - refused 7 foot
  - vacate 7T
  - 7 central
  - route M10 shed
  - wait until M10 is shunt
