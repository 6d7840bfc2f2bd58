format: 1
station: la-coruna
title: The route is released whole
about: >
  The signal returns to stop as the train passes, but no point is free until the whole train has
  passed the last one.
steps:
  - route A I
  - train Railcar from santiago length 45m
  - wait until NA is occupied
  - expect A is stop
  - wait until 5T is occupied and 3T is clear
  - wait 2s
  - expect 1T is clear
  - refused 1a minus
  - wait until 5T is clear
  - refused 1a minus
  - wait until A-I is free within 2s
  - 1a minus
