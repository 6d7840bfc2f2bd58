format: 1
station: henriksdal
title: A train that stands in the far section warns again
about: It may come back. The section at the road always warns.
steps:
  - train T1 from henriksdal
  - wait until crossing is receding
  - train T1 hold
  - wait 2m40s
  - expect road is white-flashing
  - wait until crossing is warning within 20s
  - wait 5m
  - expect alarm crossing
  - train T1 go
  - wait until crossing is open
  - occupy S3
  - expect crossing is warning
