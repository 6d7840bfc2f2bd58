format: 1
station: malmo
title: A whole day, with the routes set automatically
steps:
  - traffic on
  - auto on
  - wait 24h
  - expect no alarm
