format: 1
station: malmo
title: Inward, upright and outward
about: >
  A signal lever goes inward or outward from upright. The lie of the points decides which main
  signals and dwarfs it clears.
steps:
  # With every point normal, track IV leads to Trelleborg.
  - lever 4 outward
  - expect P4 is clear-two and D4 is clear and D38 is clear and UB is clear
  - expect UA is stop
  - refused lever 4 inward
  - lever 4 upright
  - expect P4 is stop and UB is stop
  - lever 50 reverse
  - wait until 50a is reverse
  - lever 4 outward
  - expect P4 is clear and D4 is clear and UA is clear
  - expect D38 is stop and UB is stop
  - lever 4 upright
  # Inward it clears the dwarf alone.
  - lever 4 inward
  - expect D4 is caution and P4 is stop
  - lever 4 upright
  # One lever serves two sidings, and points 41 choose between them.
  - lever 40 reverse
  - wait until 40a is reverse
  - lever 61 inward
  - expect D54 is caution and D53 is stop
  - lever 61 upright
  - lever 41 reverse
  - wait until 41 is reverse
  - lever 61 inward
  - expect D53 is caution and D54 is stop
