format: 1
station: la-coruna
title: An engine runs round its train
about: >
  It is released at the buffers, runs back through III, and is let onto the other end of its train
  by a violet signal.
steps:
  - train Mail from santiago length 150m
  - route A II
  - wait until II is occupied and Mail is stopped
  - train Mail uncouple
  - route M5 X3
  - wait until X3 is occupied and Mail is stopped
  - train Mail reverse
  - wait until M5-X3 is free
  - route M8 III
  - wait until M8-S3 is free
  - route S3 NA shunt
  - wait until NA is occupied and Mail is stopped
  - train Mail reverse
  - refused route A II
  - route M1 II
  - wait until M1-M5 is free and Mail is stopped
  - train Mail couple
  - expect Mail-cars is gone
  - train Mail reverse
  - route II santiago
  - wait until Mail is gone
  - expect II is clear
  - expect no alarm
