format: 1
station: henriksdal
title: The battery runs down without mains
about: It rings the bell for twelve hours, and raises an alarm two hours before it is flat.
steps:
  - fail mains
  - wait 9h59m
  - expect no alarm battery
  - wait 1m
  - expect alarm battery
  - expect battery is on and bell is on
  - wait 2h
  - expect battery is off and bell is off and road is dark
  - repair mains
  - expect battery is on
  - wait until crossing is open within 5s
  - expect no alarm
