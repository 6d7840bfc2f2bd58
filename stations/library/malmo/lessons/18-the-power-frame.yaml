format: 1
station: malmo
title: Malmö's power frame
about: Seventy-four levers, and signal levers that go two ways.
briefing: >
  Malmö has twelve platforms and six lines, but you know its rules already. Only the size is new.

  Type a lever's number to select it, and the plan moves to what it works. {overview} shows the
  whole station, and {find} finds anything by name.

  A signal lever stands upright and goes two ways: inward with Up, outward with Down. Which signals
  clear depends on how the points lie, so that one lever does the work of many.
closing: Two levers cleared a way across the whole station, and locked all that crosses it.
without: [route]
grace: 4m
setup:
  - train Express from arlov
  - route arlov IV
  - wait until IV is occupied and Express is stopped
  - train Express reverse
  - wait 1m
  - lever 45 normal
  - lever 46 normal
  - lever 47 normal
  - lever 48 normal
  - lever 27 normal
  - lever 28 normal
  - lever 29 normal
  - lever 30 normal
  - lever 21 normal
  - lever 22 normal
  - lever 23 normal
  - wait 10s
tasks:
  - say: >
      The Express in IV is for Arlöv, but with all points normal IV leads to Trelleborg. Reverse
      crossover 50: press 5, 0 and {throw}.
    look: 50a
    done: 50a is reverse
    solution: [lever 50 reverse]
  - say: >
      Select lever 4, for track IV, and move it outward with Down. The starter clears, and so does
      every small dwarf signal along the way.
    look: P4
    done: P4 is clear
    solution: [lever 4 outward]
  - say: Try to take crossover 50 back, far ahead of the train.
    hint: It will be refused, and that is the idea.
    try: lever 50 normal
    never: TU is occupied
    otherwise: The Express had gone before you tried the crossover.
    solution: [refused lever 50 normal]
  - say: >
      See the Express out, and watch the route go out behind it. Lever 4 stays outward, and holds
      its points until you put it upright.
    look: 21a
    done: TU is occupied
