format: 1
station: falsterbo
title: A signal put back holds its route for a minute
about: A driver may already be past stopping.
steps:
  - route A falsterbo
  - wait until A is clear
  - A stop
  - expect A is stop
  - wait 59s
  - refused barrier-a up
  - refused 1 normal
  - wait 1s
  - barrier-a up
  - 1 normal
