format: 1
station: henriksdal
title: A driver who first sees orange slows to 25 km/h
about: A plunger pressed after that does not change his mind.
steps:
  - train T1 from henriksdal
  - wait 25s
  - plunger press
  - expect T is white-flashing
  - wait until S1 is occupied
  - wait 30s
  - expect S3 is clear
  - wait until T1 is gone
  - fail T
  - plunger press
  - train T2 from henriksdal
  - wait until S1 is occupied
  - wait 30s
  - expect S3 is clear
  - wait until T2 is gone
