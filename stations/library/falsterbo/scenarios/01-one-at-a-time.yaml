format: 1
station: falsterbo
title: Road, rail and ships take turns
about: The track lies in the roadway, so whoever has the bridge shuts the other two out.
steps:
  - car
  - refused A clear
  - refused lock unlock
  - route A falsterbo
  - wait until A is clear
  - refused barrier-a up
  - refused lock unlock
  - refused S1 free
  - train T1 from mainland
  - vessel V1 from north
  - wait until A-falsterbo is free
  - expect V1 is stopped
  - 1 normal
  - 2 normal
  - wait until 1 is normal and 2 is normal
  - lock unlock
  - wait until lock is unlocked
  - span raise
  - wait until span is raised
  - S1 free
  - refused route A falsterbo
  - refused barrier-a up
  - wait until V1 is gone
  - S1 stop
  - wait 90s
  - span lower
  - wait until span is seated
  - lock lock
  - wait until lock is locked
  - barrier-a up
  - barrier-b up
  - wait until L is white-flashing
