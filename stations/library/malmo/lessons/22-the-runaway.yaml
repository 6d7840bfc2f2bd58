format: 1
station: malmo
title: Coaches run away
about: Shut a siding in before the wind gets up, and see the scotch block earn its place.
briefing: >
  Coaches in a siding have no driver. A hand brake half wound on and a gale off the Sound are
  enough to start them, and then they heed no signal.

  So every siding lies behind a scotch block, a wedge on the rail. It is taken off for each move,
  and protects nothing until it is back.

  The Lund coaches have just been left in C1. The dwarfs that let them in are still clear, and
  the block is still off the rail. A storm is three minutes away.
closing: >
  With the block off, they would have rolled through the throat, across every train in it.
  A move is not over until its block is back.
setup:
  - train Lund from arlov
  - route A VII
  - wait until VII is occupied and Lund is stopped
  - train Lund reverse
  - route D7 C1 shunt
  - wait until C1 is occupied and Lund is stopped
  - train Lund uncouple
  - train Lund remove
tasks:
  - say: The dwarfs still hold the block off the rail. Put them back, with {cancel} and then D7.
    meanwhile: [wait 3m, fail Lund-cars runaway]
    look: D7
    done: D7 is stop and D31 is stop
    solution: [cancel D7]
  - say: Put the scotch blocks back on the rail, with lever 40.
    look: 40b
    done: 40b is normal and 40c is normal
    solution: [lever 40 normal]
  - say: Here comes the wind. Watch the coaches in C1, and read in the log what stops them.
    look: 40b
    done: [Lund-cars is running, Lund-cars is stopped]
    solution: [wait until Lund-cars is running, wait until Lund-cars is stopped]
