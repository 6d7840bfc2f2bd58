format: 1
station: malmo
title: Dwarfs for shunting and dwarfs for trains
about: >
  Shunting routes that interfere exclude each other. A dwarf cleared for shunting stays off until
  it is put back, while those of a train route clear with the main signal and return to stop
  behind the train.
steps:
  - train Engine from trelleborg length 18m
  - route trelleborg IV
  - wait until IV is occupied and Engine is stopped
  - train Engine reverse
  - route D4 D32
  - refused route D3 D31
  - refused route D21 III shunt
  - refused route D28 D22
  - wait until M2 is occupied and Engine is stopped
  - expect D4 is caution
  - refused 15 reverse
  - D4 stop
  - wait until D4-D32 is free
  - 15 reverse
  - train Lund from arlov
  - route arlov VI
  - wait until VI is occupied and Lund is stopped
  - train Lund reverse
  - route VI arlov
  - wait until P6 is clear
  - expect D6 is clear and D33 is clear
  - wait until P6 is stop
  - expect D6 is stop and D33 is clear
  - wait until Lund is gone
  - expect D6 is stop and D33 is stop
