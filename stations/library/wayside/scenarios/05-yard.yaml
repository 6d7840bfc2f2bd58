format: 1
station: wayside
title: Into the yard and out again
about: >
  The yard lies behind a scotch block, which must be back on the rail before a train leaves the
  loop eastward.
steps:
  - train Pick-up from west length 60m
  - route A II
  - wait until Pick-up is stopped
  - refused F shunt
  - lever 4 reverse
  - wait until 4 is reverse
  - lever 11 shunt
  - expect F is shunt
  - refused lever 4 normal
  - wait until yard is occupied and Pick-up is stopped
  - train Pick-up reverse
  - lever 12 shunt
  - wait until G-D is free
  - lever 3 reverse
  - lever 2 reverse
  - lever 5 down
  - wait until gates is down
  - refused F clear
  - lever 4 normal
  - wait until 4 is normal
  - F clear
  - F stop
  - route D west
  - wait until Pick-up is gone
