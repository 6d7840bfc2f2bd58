format: 1
station: falsterbo
title: A light engine vanishes on the bridge
about: >
  The bridge has no track circuit. The route is held until the engine has left the far section.
steps:
  - route A falsterbo
  - wait until A is clear
  - train E1 from mainland length 12m speed 10km/h
  - wait until TA is occupied
  - expect A is stop
  - wait until TA is clear
  - train E1 hold
  - wait 10m
  - expect TA is clear and TB is clear
  - refused barrier-a up
  - refused 2 normal
  - refused lock unlock
  - refused B clear
  - train E1 go
  - wait until TB is occupied
  - refused 1 normal
  - wait until A-falsterbo is free
  - barrier-a up
  - 1 normal
