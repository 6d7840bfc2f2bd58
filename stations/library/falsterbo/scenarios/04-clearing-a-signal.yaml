format: 1
station: falsterbo
title: What a signal needs
about: >
  Both barriers, the red road lights, the locked span, both points and both sections; and never
  both signals.
steps:
  - refused A clear
  - barrier-a down
  - barrier-b down
  - wait until barrier-a is down and barrier-b is down
  - refused A clear
  - 1 reverse
  - wait until 1 is reverse
  - refused A clear
  - 2 reverse
  - wait until 2 is reverse
  - occupy TB
  - refused A clear
  - vacate TB
  - fail L
  - refused A clear
  - repair L
  - fail lock undetected
  - refused A clear
  - repair lock
  - A clear
  - expect A is clear
  - refused B clear
  - fail barrier-b undetected
  - expect A is stop and B is stop
