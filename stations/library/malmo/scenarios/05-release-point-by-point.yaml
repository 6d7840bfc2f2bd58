format: 1
station: malmo
title: Points come free behind the vehicle
about: >
  A dwarf at proceed locks the points up to the next. Put back behind a vehicle, it keeps them
  locked, and each comes free as the vehicle leaves it. A train route releases in the same way.
steps:
  - train Engine from trelleborg length 18m
  - route trelleborg IV
  - wait until IV is occupied and Engine is stopped
  - train Engine reverse
  - route D4 D32
  - wait until D4 is caution
  - refused 15 reverse
  - refused 30 reverse
  - wait until 15T is occupied
  - D4 stop
  - refused 15 reverse
  - refused 30 reverse
  - wait until 15T is clear
  - wait 3s
  - 15 reverse
  - refused 30 reverse
  - wait until D4-D32 is free
  - 30 reverse
  - train Lund from arlov
  - route arlov VII
  - wait until A is clear-two
  - wait until M4 is occupied
  - refused 52 reverse
  - wait until 51bT is clear
  - wait 3s
  - 52 reverse
  - refused 17 reverse
  - wait until A-VII is free
  - 17 reverse
