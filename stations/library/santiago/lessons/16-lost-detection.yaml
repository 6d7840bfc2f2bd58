format: 1
station: santiago
title: A point loses detection
about: A point will not prove its position. Find the train another way.
briefing: >
  Sending a point over is not enough. A stone in the blades can leave a gap, and a finger's width
  is enough to catch a wheel. So contacts at the blades must detect the point fully home before any
  signal clears over it.

  A point that reports neither position is "undetected". It may be perfectly sound, but nobody can
  prove it, and to an interlocking that is the same as broken.
closing: The fault cost a few minutes and a change of platform. It could never have cost more.
without: [route, authorise]
grace: 3m
setup: [fail 6 stuck]
tasks:
  - say: The Railcar from Coruña is booked into I. Put point 6 to minus, and watch its lamps.
    meanwhile: [train Railcar from coruna length 45m]
    look: 6
    done: 6 is undetected
    never: NA is occupied
    otherwise: The Railcar was let in before point 6 was thrown for it.
    solution: [6 minus]
  - say: >
      The motor has given up with the blades half way. Acknowledge the alarm with {acknowledge},
      and then try signal A, switch 13.
    hint: It will be refused, and that is the idea.
    meanwhile: [fail 6 undetected]
    try: A clear
    solution: [acknowledge, refused A clear]
  - say: >
      Point 6 leads to both I and II, so neither can be used. Take the Railcar across to III
      instead: put crossover 2 to minus, and clear A.
    look: 2a
    done: III is occupied or IV is occupied
    solution: [2a minus, wait until 2a is reverse, A clear]
  - say: The lineman has dug out a stone. Prove the point by putting 6 back to plus.
    meanwhile: [repair 6]
    look: 6
    done: 6 is normal
    solution: [6 plus]
