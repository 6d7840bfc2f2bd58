format: 1
station: wayside
title: A train slides past a red
about: See what the overlap is for, on a morning of wet leaves.
briefing: >
  The overlap can seem a waste. It locks points that the train will never reach, and keeps another
  train waiting outside for nothing.

  This morning there are wet leaves on the rails. A driver who brakes as he always does will not
  stop where he always does. No signal can help him, and no lock can hold him.

  All that an interlocking can do is to keep the track beyond the red signal empty, beforehand.
closing: >
  Had the Local been let in, the two would have met on the east points. That is the half minute
  which the overlap costs on every other day.
grace: 5m
tasks:
  - say: The Mail is coming from the west, to stop at E. Set a route from A to I, with {route}.
    meanwhile: [train Mail from west]
    done: A-E is locked
    solution: [route A I]
  - say: The Local is coming from the east. Try to let it in at once, by a route from B to II.
    hint: It will be refused, as the east points are the Mail's overlap.
    meanwhile: [train Local from east, fail Mail overrun]
    try: route B II
    never: 2T is occupied
    otherwise: The Mail came in before you had tried the route.
    solution: [refused route B II]
  - say: >
      Watch the Mail slide past E, and read the log. When it has set back into I, and the east
      points are clear, bring the Local into II.
    hint: The points cannot move until the Mail has drawn back off them.
    meanwhile: [wait until 2T is occupied and Mail is stopped, wait 15s, train Mail reverse]
    done: [2T is occupied, II is occupied]
    solution:
      - wait until 2T is occupied
      - wait until 2T is clear and Mail is stopped
      - route B II
