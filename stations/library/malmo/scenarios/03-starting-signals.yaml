format: 1
station: malmo
title: Inner and outer starters
about: >
  The inner starter shows one green for Arlöv and two for Trelleborg, and its repeater follows it.
  The train puts the inner and then the outer starter to stop.
steps:
  - train T1 from arlov
  - route arlov V
  - wait until V is occupied and T1 is stopped
  - train T1 reverse
  - train T1 hold
  - route V trelleborg
  - wait until P5 is clear-two
  - expect R5 is clear-two and UB is clear and UA is stop
  - cancel V
  - expect P5 is stop and R5 is stop and UB is stop
  - wait until P5-trelleborg is free
  - route V arlov
  - wait until P5 is clear
  - expect R5 is clear and UA is clear and UB is stop
  - train T1 go
  - wait until P5 is stop
  - expect R5 is stop and UA is clear
  - wait until TU is occupied
  - expect UA is stop
  - wait until T1 is gone
  - expect P5 is stop and UA is stop
