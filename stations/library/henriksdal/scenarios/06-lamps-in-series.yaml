format: 1
station: henriksdal
title: No white in the tunnel unless red burns at the road
about: With the road lamps out, the driver slows and the bell warns alone.
steps:
  - fail road
  - expect alarm road
  - plunger press
  - expect road is dark and T is dark and bell is on
  - train T1 from henriksdal
  - wait until T1 is gone
  - repair road
  - expect T is orange-flashing
