format: 1
station: la-coruna
title: A desk of switches
about: Work a terminus switch by switch, as in 1944.
briefing: >
  La Coruña is the end of the line, with four platforms. Its desk has small switches that nothing
  holds: relays do all the locking, and simply ignore a wrong move. There was no route key in 1944,
  so there is none for you.

  With so many switches, you type a switch's number and then press {throw}. A point's
  normal is called plus here, and its reverse minus. On this diagram a track lamp is lit while
  the track is clear, so a burnt-out lamp errs on the safe side.

  If the plan is larger than your screen, {overview} shows all of it.
closing: The same rule as in the country, points and then signal, with relays in place of steel bars.
without: [route]
grace: 3m
tasks:
  - say: >
      The Correo is for platform II. With every point at plus, signal A leads to III. Put
      point 4 to minus: press 4 and {throw}.
    look: 4
    done: 4 is reverse
    solution: [4 minus]
  - say: "Clear the home signal A with switch 10: press 1, 0 and {throw}. See the train in."
    meanwhile: [train Correo from santiago]
    look: M1
    done: II is occupied and Correo is stopped
    never: I is occupied or III is occupied or IV is occupied
    otherwise: The Correo went into the wrong platform. Its passengers are waiting on II.
    solution: [A clear]
  - say: >
      Now a boat train from the port, for IV. Its points lie right, so clear signal B,
      switch 11. Send the Correo back as well, with signal S2, switch 13.
    meanwhile: [train Correo reverse, train Boat from port length 80m]
    look: 2
    done: IV is occupied and II is clear
    solution: [B clear, S2 clear]
