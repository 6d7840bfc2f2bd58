format: 1
station: la-coruna
title: A fault shows itself and can only delay
about: >
  Every track has a circuit, and a failed one reads occupied. Each fault raises an alarm at once
  and holds the signal at stop.
steps:
  - route A II
  - wait until A is clear
  - fail 4T
  - expect 4T is occupied and A is stop
  - expect alarm 4T
  - refused A clear
  - repair 4T
  - expect no alarm
  - wait 10s
  - expect A is stop
  - A clear
  - fail A
  - expect A is dark and AD is caution
  - expect alarm A
  - repair A
  - A clear
  - train Mail from santiago
  - refused 4 plus
  - refused S2 clear
  - wait until II is occupied
