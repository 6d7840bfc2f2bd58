format: 1
station: la-coruna
title: The lamps of the diagram
about: >
  Watch the track lamps go out under the train and light again behind it, both position lamps go
  out while a point moves, and the third go out when it is handed over.
steps:
  - 7 local
  - expect 7 is local
  - wait 3s
  - 7 central
  - route A I
  - expect 5 is moving
  - wait until A is clear
  - train Railcar from santiago
  - expect AT is occupied and NA is clear
  - wait until 1T is occupied and AT is clear
  - wait until I is occupied and 1T is clear
