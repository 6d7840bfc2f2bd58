format: 1
station: wayside
title: A lever stays pulled behind its train
about: >
  The train puts the signal to stop, but not its lever. The lever holds its point and the opposing
  lever until it is put back.
steps:
  - throw 6 clear
  - train Mail from west
  - wait until A-E is free
  - expect A is stop
  - refused throw 1 reverse
  - refused throw 8 clear
  - throw 6 stop
  - throw 1 reverse
  - wait until 1 is reverse
  - throw 6 clear
  - expect A is clear
