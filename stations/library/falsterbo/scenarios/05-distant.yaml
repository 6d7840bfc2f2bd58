format: 1
station: falsterbo
title: The distant follows B
about: It shows clear only while B does.
steps:
  - expect BD is caution
  - route B mainland
  - wait until B is clear
  - expect BD is clear
  - train T1 from falsterbo
  - wait until TB is occupied
  - expect B is stop and BD is caution
