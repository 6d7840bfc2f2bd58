format: 1
station: wayside
title: A signal put back
about: >
  With nothing coming the points are free at once. With a train approaching they are held for a
  minute.
steps:
  - A clear
  - A stop
  - expect A-E is free
  - A clear
  - train Mail from west
  - wait 5s
  - A stop
  - wait 59s
  - refused 1 reverse
  - wait 1s
  - route A II
  - wait until II is occupied
