format: 1
station: wayside
title: A signal put back
about: Take a signal away from a train, and learn why the points stay locked.
briefing: >
  You can always put a signal back to red: in an emergency nothing may stand in your way.

  But a driver who has seen green may be too close to stop. If the points were free at once, you
  could move them under him. So with a train approaching, the route stays locked for a minute,
  until he has either stopped or run in. This is approach locking.

  Here you are told to do it. At any other time, a signal put back in a driver's face costs 10 points.
closing: The minute's wait is the time that a train needs to stop. Decide first, and signal after.
setup: [lever 6 clear, train Goods from west, wait 5s]
tasks:
  - say: >
      A is clear for the Goods to enter the main line, but the telephone rings: it must go into
      the loop. Put A back to red with lever 6, now.
    done: A-E is cancelling
    never: 1T is occupied
    otherwise: The Goods has passed the signal, and it is too late to turn it.
    excuse: put-back
    solution: [lever 6 stop]
  - say: The signal is red. Try to move point 1 for the loop.
    hint: It will be refused while the timer runs.
    try: lever 1 reverse
    never: A-E is free
    otherwise: The minute ran out before you tried the point.
    solution: [refused lever 1 reverse]
  - say: Wait for the timer to run out. Then bring the Goods into the loop, II.
    done: II is occupied
    solution: [wait until A-E is free, lever 1 reverse, wait until 1 is reverse, lever 6 clear]
