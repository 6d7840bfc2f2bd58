format: 1
station: henriksdal
title: The plunger warns early, so the train keeps its speed
about: The train takes the warning over at S1. Unused, it is withdrawn after a time release.
steps:
  - plunger press
  - expect road is red-flashing
  - train T1 from henriksdal
  - wait until S1 is occupied
  - expect plunger is off and crossing is warning
  - wait until S3 is occupied within 14s
  - wait until T1 is gone
  - expect crossing is open
  - plunger press
  - plunger cancel
  - wait 59s
  - expect crossing is warning
  - wait 1s
  - expect crossing is open
  - occupy S1
  - plunger press
  - refused plunger cancel
