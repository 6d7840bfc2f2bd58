format: 1
station: falsterbo
title: The footway lights burn while the span is off its seat
about: Unlocking alone does not light them.
steps:
  - expect G is dark
  - barrier-a down
  - barrier-b down
  - wait until barrier-a is down and barrier-b is down
  - lock unlock
  - wait until lock is unlocked
  - expect G is dark
  - span raise
  - expect G is red
  - wait 20s
  - span halt
  - expect span is halted and G is red
  - span lower
  - wait until span is seated
  - expect G is dark
