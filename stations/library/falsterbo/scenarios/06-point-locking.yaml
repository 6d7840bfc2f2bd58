format: 1
station: falsterbo
title: What holds a safety point
about: A vehicle on its section, a locked route, or a span that is not locked.
steps:
  - occupy TA
  - refused 1 reverse
  - vacate TA
  - route A falsterbo
  - wait until A is clear
  - refused 1 normal
  - refused 2 normal
  - A stop
  - wait until A-falsterbo is free
  - 1 normal
  - 2 normal
  - wait until 1 is normal and 2 is normal
  - lock unlock
  - refused 1 reverse
  - refused 2 reverse
