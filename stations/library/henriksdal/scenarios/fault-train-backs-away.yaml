format: 1
station: henriksdal
title: A train that stops short and backs away
about: The road is freed when it has left the approach.
steps:
  - train T1 from east
  - wait until S2 is occupied
  - train T1 reverse
  - wait until T1 is gone
  - wait until crossing is open within 5s
