format: 1
station: wayside
title: One point and one signal
about: Bring your first train into a country station, with two levers.
briefing: >
  Welcome to the signal box. A driver cannot steer, and cannot stop within the distance that he
  can see. So you steer for him, with points, and you tell him when it is safe, with signals.

  The plan shows the station from above. The single line from the west divides at point 1 into the
  main line, I, and the loop, II. Signal A stands before the point. Under the plan are your levers,
  each with its key.

  Nothing that you do here can hurt anyone, and the clock waits while you read each task.
closing: Points first, then the signal. That is the whole craft, and the rest is detail.
without: [route]
tasks:
  - say: >
      A railcar is due for the loop, II, but point 1 lies "normal", for the main line.
      Press {lever 1} to pull its lever, and watch it move to "reverse".
    hint: The point comes first.
    done: 1 is reverse
    solution: [lever 1 reverse]
  - say: >
      The way is set, and here comes the railcar. Signal A shows red, so its driver will stop
      there. Press {lever 6} to pull lever 6 and clear the signal.
    hint: The point is set, so the signal is free.
    meanwhile: [train Railcar from west length 25m]
    done: A is clear
    solution: [lever 6 clear]
  - say: >
      Green! Watch the railcar run in. A goes back to red behind it, so that nothing can follow, but
      its lever stays pulled. {skip} skips the wait.
    done: II is occupied and Railcar is stopped
    never: I is occupied
    otherwise: The railcar went into the main line, and it belongs in the loop.
    solution: [lever 1 reverse, lever 6 clear]
