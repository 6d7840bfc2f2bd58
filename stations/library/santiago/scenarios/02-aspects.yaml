format: 1
station: santiago
title: Red, green and violet
about: >
  A home signal shows red or green and has a distant. An exit signal adds violet. A shunt signal
  shows red or violet.
steps:
  - expect A is stop and AD is caution
  - refused A shunt
  - route A I
  - wait until A is clear
  - expect AD is clear
  - cancel A
  - S1 clear
  - expect S1 is clear
  - S1 stop
  - S1 shunt
  - expect S1 is shunt
  - S1 stop
  - M1 shunt
  - expect M1 is shunt
  - M1 stop
  - expect M1 is stop
