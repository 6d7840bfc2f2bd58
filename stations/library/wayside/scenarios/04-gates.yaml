format: 1
station: wayside
title: The gates and the road
about: >
  No signal leads over the road until the gates are shut, and they stay shut while a route is
  held.
steps:
  - refused B clear
  - gates down
  - refused B clear
  - wait until gates is down
  - B clear
  - refused gates up
  - train Local from east
  - wait 10s
  - B stop
  - refused gates up
  - wait until B-C is free
  - gates up
  - wait until gates is up
  - expect RT is clear
