format: 1
station: santiago
title: The route is released point by point
about: >
  The signal returns to stop as the train passes. The scissors is free for another train while the
  first is still on the last point.
steps:
  - route A IV
  - train Railcar from coruna length 45m
  - wait until NA is occupied
  - expect A is stop
  - refused 2a plus
  - wait until 3T is occupied
  - wait until 2T is clear
  - wait 2s
  - expect A-IV is occupied
  - route A I
  - refused 5 plus
  - wait until A-IV is free
  - 5 plus
