format: 1
station: wayside
title: Two trains cross
about: >
  The first train must be in, and its overlap released, before the second is let into the loop.
steps:
  - train Mail from west
  - train Local from east
  - route A I
  - refused route B I
  - refused route B II
  - wait until A-E is overlap
  - refused route B II
  - wait until A-E is free
  - route B II
  - wait until B-D is free
  - expect I is occupied and II is occupied
  - route E east
  - route D west
  - wait until Mail is gone and Local is gone
