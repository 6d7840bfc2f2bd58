format: 1
station: la-coruna
title: The two instruments
about: >
  Watch the motor current rise while points run, and the supervisory voltage fall when the supply
  fails. Without it every track reads occupied and nothing moves.
steps:
  - 1a minus
  - expect 1a is moving and 1b is moving
  - wait until 1a is reverse
  - 1a plus
  - wait until 1a is normal
  - A clear
  - fail mains
  - expect A is dark and I is occupied
  - refused 7 minus
  - wait 10s
  - repair mains
  - wait 5s
  - expect A is stop and I is clear
  - A clear
