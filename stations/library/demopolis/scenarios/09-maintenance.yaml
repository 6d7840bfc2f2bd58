format: 1
station: demopolis
title: The maintainer's buttons
about: The span comes down at once with the beam off, and stays down until he raises it.
steps:
  - mw-lower press
  - expect span is lowering and beam is off and nav is red-flashing
  - wait 15m
  - expect span is seated and HN is stop
  - occupy 5T
  - refused mw-raise press
  - vacate 5T
  - train T1 from north
  - wait until HN is clear
  - refused mw-raise press
  - train T1 hold
  - wait until HN is stop
  - refused mw-raise press
  - wait 2m
  - expect span is seated
  - expect alarm control
  - mw-raise press
  - wait until span is raised and nav is green within 40m
