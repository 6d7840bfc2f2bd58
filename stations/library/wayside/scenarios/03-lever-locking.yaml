format: 1
station: wayside
title: The levers lock each other
about: >
  A signal lever is locked until the points lie right. Once pulled, it locks them and the opposing
  signal.
steps:
  - refused lever 9 clear
  - lever 1 reverse
  - refused lever 9 clear
  - wait until 1 is reverse
  - lever 9 clear
  - expect D is clear
  - refused lever 1 normal
  - refused lever 6 clear
  - refused lever 8 clear
  - lever 9 stop
  - lever 1 normal
