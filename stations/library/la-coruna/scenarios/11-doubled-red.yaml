format: 1
station: la-coruna
title: The doubled red is two lamps
about: When one fails there is an alarm, and the other still shows stop. With both gone it is dark.
steps:
  - fail A red
  - expect A is stop
  - expect alarm A
  - route A I
  - wait until A is clear
  - cancel A
  - fail A red
  - expect A is dark
  - refused route A I
  - repair A
  - expect A is stop
  - expect no alarm
