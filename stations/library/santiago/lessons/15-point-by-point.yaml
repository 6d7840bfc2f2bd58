format: 1
station: santiago
title: Release point by point
about: Set the next route while the first train is still running in.
briefing: >
  Santiago has the same kind of desk as La Coruña, and one improvement. There, a route is held
  until the train has passed its last point. Here each point is freed as the tail leaves it.

  The lock exists only to stop a point moving under a train or in front of it. Behind the train it
  does nothing but delay the next one.
closing: The sooner a lock can safely let go, the more trains a station can take.
without: [route]
grace: 2m
tasks:
  - say: >
      The Correo from Coruña is for III, across the scissors. Put crossover 2 to minus, and then clear
      home signal A with 13.
    meanwhile: [train Correo from coruna length 45m]
    look: M1
    done: 2T is occupied
    never: 6T is occupied
    otherwise: The Correo ran straight on, and did not cross the scissors.
    solution: [2a minus, wait until 2a is reverse, A clear]
  - say: The train is on the crossover now. Try to put 2 back to plus.
    hint: It will be refused, and that is the idea.
    look: 2a
    try: 2a plus
    never: 2T is clear
    otherwise: The train had left the crossover before you tried it.
    solution: [refused 2a plus]
  - say: >
      Watch the route go out behind the train. As soon as the crossover is free, put 2 to plus and
      clear A again, for the Railcar to run into II.
    meanwhile: [train Railcar from coruna length 45m]
    done: II is occupied and III is occupied
    solution: [wait until 2T is clear, wait 2s, 2a plus, wait until 2a is normal, A clear]
