format: 1
station: santiago
title: A fault shows itself and can only delay
about: >
  Every track has a circuit, and a failed one reads occupied. Each fault raises an alarm at once
  and holds the signal at stop.
steps:
  - route A II
  - wait until A is clear
  - fail 6T
  - expect 6T is occupied and A is stop
  - expect alarm 6T
  - refused A clear
  - repair 6T
  - expect no alarm
  - wait 10s
  - expect A is stop
  - A clear
  - fail A
  - expect A is dark and AD is caution
  - expect alarm A
  - repair A
  - A clear
  - train Mail from coruna
  - refused 6 minus
  - refused S2 clear
  - wait until II is occupied
