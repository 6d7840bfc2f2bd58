format: 1
station: falsterbo
title: Cars, trains and ships
about: Open a bascule bridge for a ship, one lock at a time, and close it again.
briefing: >
  At Falsterbo the road and the railway share one deck, and the deck lifts for ships. Only one of
  the three may have it at a time.

  The locks make a chain. Barriers shut the road, and safety points 1 and 2, lying normal, turn any
  runaway train aside. Only then can the bolts be drawn; only then can the span rise; and only when
  it is right up can a ship be called on. Closing runs the same chain backwards.
closing: Each step was the key to the next. You never had to remember the order, for the locks did.
without: [route]
tasks:
  - say: A ship is coming from the north. Shut the road with both barriers, 3 and 4.
    meanwhile: [vessel Ship from north]
    done: barrier-a is down and barrier-b is down
    solution: [barrier-a down, barrier-b down]
  - say: >
      The safety points already lie normal. Draw the bolts with 7, and when they are out, raise
      the span with 8.
    done: span is raised
    solution: [lock unlock, wait until lock is unlocked, span raise]
  - say: Give the ship free passage with 9, and let it through.
    done: Ship is gone
    solution: [S1 free]
  - say: >
      Put the canal signal back with 9. Another ship might be too close to stop, so the span is
      held for 90 seconds more. Then lower it with 8.
    done: span is seated
    solution: [S1 stop, wait 90s, span lower]
  - say: Shoot the bolts with 7, and then open the road with 3 and 4.
    done: barrier-a is up and barrier-b is up
    solution: [lock lock, wait until lock is locked, barrier-a up, barrier-b up]
