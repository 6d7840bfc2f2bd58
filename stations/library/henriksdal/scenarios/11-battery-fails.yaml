format: 1
station: henriksdal
title: Without the battery the relays drop
about: Dropped relays read as a train, so the road lights warn. The bell has the same battery.
steps:
  - fail battery
  - expect crossing is warning and road is red-flashing and bell is off
  - expect alarm battery
  - refused plunger press
  - train T1 from east
  - wait until T1 is gone
  - expect crossing is warning
  - repair battery
  - wait until crossing is open within 5s
