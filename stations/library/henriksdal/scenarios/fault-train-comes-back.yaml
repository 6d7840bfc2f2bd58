format: 1
station: henriksdal
title: A train that comes back over the road
about: The driver stops at the road until it has had its thirty seconds.
steps:
  - train T1 from henriksdal
  - wait until crossing is receding
  - train T1 reverse
  - wait until S3 is occupied
  - wait until T1 is stopped within 20s
  - wait until T1 is gone
  - wait until crossing is open
