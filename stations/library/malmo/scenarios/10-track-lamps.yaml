format: 1
station: malmo
title: Following a train on the illuminated plan
about: >
  A track lamp is lit while its section is occupied, so the plan is dark at rest and a band of
  light runs in with the train. A failed circuit lights its lamp too.
steps:
  - expect TA is clear and NA is clear and M4 is clear and VII is clear
  - train Lund from arlov
  - route arlov VII
  - expect TA is occupied
  - wait until NA is occupied
  - wait until TA is clear
  - wait until M4 is occupied
  - wait until NA is clear
  - wait until Lund is stopped
  - expect VII is occupied and M4 is clear
  - fail M4
  - expect M4 is occupied
  - repair M4
  - wait until M4 is clear
