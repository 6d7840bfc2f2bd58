format: 1
station: falsterbo
title: The sealed release frees a route that a train left incomplete
about: The engine backs out the way it came, so the far section never sees it.
steps:
  - route A falsterbo
  - wait until A is clear
  - train E1 from mainland length 12m speed 15km/h
  - wait until TA is occupied
  - train E1 reverse
  - wait until E1 is gone
  - wait 10m
  - refused barrier-a up
  - release A-falsterbo
  - wait 1m59s
  - refused barrier-a up
  - wait 1s
  - barrier-a up
