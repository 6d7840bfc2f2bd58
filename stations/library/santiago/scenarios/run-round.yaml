format: 1
station: santiago
title: An engine runs round its train
about: >
  It is released at the buffers, runs back by the loop, and is let onto the other end of its train
  by a violet signal.
steps:
  - train Mail from coruna length 150m
  - route A II
  - wait until II is occupied and Mail is stopped
  - train Mail uncouple
  - route M5 X2
  - wait until X2 is occupied and Mail is stopped
  - train Mail reverse
  - wait until M5-X2 is free
  - route M6 loop
  - wait until M6-M10 is free
  - route M10 NA
  - wait until NA is occupied and Mail is stopped
  - train Mail reverse
  - refused route A II
  - route M1 II
  - wait until M1-M5 is free and Mail is stopped
  - train Mail couple
  - expect Mail-cars is gone
  - train Mail reverse
  - route II coruna
  - wait until Mail is gone
  - expect II is clear
  - expect no alarm
