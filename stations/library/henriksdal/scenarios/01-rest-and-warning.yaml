format: 1
station: henriksdal
title: What road and railway are shown
about: White to the road means orange to the driver, and red means white.
steps:
  - expect road is white-flashing and bell is off and buzzer is off and T is orange-flashing
  - train T1 from east
  - wait until crossing is warning
  - expect road is red-flashing and bell is on and buzzer is on and T is white-flashing
