format: 1
station: demopolis
title: A train that does not come loses the bridge
about: >
  The signal goes back six minutes after the descent began, and the span rises two minutes later.
steps:
  - train T1 from north
  - wait until span is lowering
  - train T1 hold
  - wait 5m59s
  - expect HN is clear
  - wait 1s
  - expect HN is stop
  - wait 1m59s
  - expect span is seated
  - wait 1s
  - expect span is raising
