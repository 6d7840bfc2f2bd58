format: 1
station: henriksdal
title: Thirty seconds of warning from either side
about: The field counts anything less as an accident.
steps:
  - train T1 from east
  - wait until crossing is warning
  - wait 30s
  - expect S3 is clear
  - wait until T1 is gone
  - train T2 from henriksdal
  - wait until crossing is warning
  - wait 30s
  - expect S3 is clear
  - wait until T2 is gone
  - expect no accident
