format: 1
station: wayside
title: Two trains cross
about: Pass two trains on a single line, and meet the overlap and the route key.
briefing: >
  On a single line, trains can pass only at a loop. That is what this station is for.

  A driver may misjudge his braking and slide past a red signal. So a stretch beyond the signal,
  the overlap, is kept for him until he has surely stopped. Here that means that only one train
  runs in at a time.

  You know the levers now, so here is a short cut. Press {route}, choose the signal where the
  route starts, and then where it ends. The levers are pulled for you, in a safe order.
closing: One train in, then the other, then both away. The locks kept them apart throughout.
grace: 2m
tasks:
  - say: >
      The Mail is coming from the west. Bring it into the main line: press {route}, choose A, and
      then I.
    meanwhile: [train Mail from west]
    done: I is occupied
    never: II is occupied
    otherwise: The Mail went into the loop, which the Local needs.
    solution: [route A I]
  - say: >
      The Local is coming from the east. The east points are the Mail's overlap for half a minute
      yet. When they are free, set a route from B to II.
    hint: The overlap is free 30 s after the Mail is wholly in.
    meanwhile: [train Local from east]
    done: II is occupied
    solution: [wait until A-E is free, route B II]
  - say: >
      Once the Local is wholly in, send the Mail from E to the east, and the Local from D to the
      west. Then put back lever 10, and open the gates.
    done: I is clear and II is clear and gates is up
    solution:
      - wait until B-D is free
      - route E east
      - route D west
      - wait until E-east is occupied
      - wait until E-east is free
      - lever 5 up
