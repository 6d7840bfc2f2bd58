format: 1
station: henriksdal
title: The far section does not warn again
about: The road is free as soon as the train has left the near section and the road.
steps:
  - train T1 from east
  - wait until S2 is occupied
  - expect crossing is warning
  - wait until crossing is receding
  - expect S1 is occupied and S2 is clear and S3 is clear and road is white-flashing
  - wait until crossing is open
  - expect S1 is clear
  - wait until T1 is gone
  - train T2 from henriksdal
  - wait until S1 is occupied
  - expect crossing is warning
  - wait until crossing is receding
  - expect S2 is occupied and bell is off
  - wait until crossing is open
