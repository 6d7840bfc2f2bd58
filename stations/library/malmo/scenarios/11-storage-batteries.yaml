format: 1
station: malmo
title: Storage batteries feed the point machines
about: >
  Without mains the track circuits drop, but a point that is running finishes its stroke and stays
  detected. The batteries last eight hours, and give an hour's warning.
steps:
  - lever 50 reverse
  - wait 1s
  - fail mains
  - expect I is occupied and 50a is moving
  - wait until 50a is reverse within 5s
  - wait 7h
  - expect alarm battery
  - expect 50a is reverse
  - wait 1h
  - expect battery is off and 50a is undetected
  - repair mains
  - expect battery is on and 50a is reverse
  - wait 5s
  - fail battery
  - expect I is clear and 50a is undetected
  - refused lever 50 normal
  - refused route A I
  - repair battery
  - lever 50 normal
