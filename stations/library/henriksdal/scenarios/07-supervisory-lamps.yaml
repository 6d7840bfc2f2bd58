format: 1
station: henriksdal
title: The cabin and the station master see what really burns
about: A broken supervisory lamp leaves the road lights alone.
steps:
  - expect board-white is white-flashing and board-red is dark and office-lamp is dark
  - plunger press
  - expect board-white is dark and board-red is red-flashing and office-lamp is red-flashing
  - fail board-red
  - expect board-red is dark and road is red-flashing and buzzer is on
  - fail road
  - expect office-lamp is dark and buzzer is off
