format: 1
station: falsterbo
title: Each fault falls to the safe side
about: >
  A failed circuit, a point that sticks or loses detection, a dead lamp and a stuck barrier all
  raise an alarm.
steps:
  - fail barrier-a
  - route A falsterbo
  - wait 1m
  - expect A is stop
  - expect alarm barrier-a
  - repair barrier-a
  - wait until A is clear
  - fail 2
  - expect A is stop
  - expect alarm 2
  - repair 2
  - expect A is stop
  - A clear
  - fail TB
  - expect A is stop
  - expect alarm TB
  - repair TB
  - wait 5s
  - A clear
  - fail A
  - expect A is dark
  - repair A
  - expect A is stop
  - cancel A
  - wait 1m
  - fail 1 stuck
  - 1 normal
  - wait until 1 is undetected
  - refused lock unlock
  - repair 1
  - 1 normal
  - wait until 1 is normal
  - expect no alarm
