format: 1
station: henriksdal
title: Without mains the lights are dark and the bell rings
about: The track circuits drop, and the battery feeds the bell.
steps:
  - fail mains
  - expect road is dark and T is dark and bell is on
  - expect alarm mains
  - train T1 from henriksdal
  - wait until T1 is gone
  - repair mains
  - wait until crossing is open within 5s
  - expect bell is off
