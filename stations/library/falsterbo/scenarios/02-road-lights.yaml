format: 1
station: falsterbo
title: The road lights turn red before a barrier moves
about: >
  A car that has just driven on has time to get across, and white returns only when both barriers
  are up.
steps:
  - expect L is white-flashing
  - car
  - barrier-a down
  - expect L is red-flashing and barrier-a is warning
  - barrier-b down
  - wait 11s
  - expect barrier-a is warning
  - wait until barrier-a is down and barrier-b is down
  - barrier-a up
  - wait until barrier-a is up
  - expect L is red-flashing
  - barrier-b up
  - wait until barrier-b is up
  - expect L is white-flashing
