format: 1
station: henriksdal
title: A following train warns afresh
about: The first is still receding when the second strikes in.
steps:
  - train T1 from henriksdal speed 15km/h
  - wait until crossing is receding
  - train T2 from henriksdal
  - wait until S1 is occupied
  - expect S2 is occupied and crossing is warning
  - wait until T2 is gone
  - wait until crossing is open
