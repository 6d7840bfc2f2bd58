format: 1
station: malmo
title: Shunting by dwarf signals
about: Bring a train in, and put its coaches away in the sidings.
briefing: >
  In 1925 most stations shunted by hand signals and shouting. Malmö gave every move a dwarf signal
  and locked it like a train, because the signalman could not see the whole yard.

  A dwarf shows two white lights: level for stop, slanting for caution, upright for clear. One that
  you clear for shunting stays clear, and holds its points, until you put it back.

  The route key, {route}, is yours again. Type a name to narrow its list.
closing: Set it, watch it through, put it back. A dwarf left clear stands in everyone's way.
grace: 3m
tasks:
  - say: The Lund train is coming from Arlöv. Set a route from A to VII, and see it in.
    meanwhile: [train Lund from arlov]
    look: A
    done: VII is occupied and Lund is stopped
    never: Lund is stopped and TA is clear and VII is clear
    otherwise: The Lund train went into the wrong platform. It is expected in VII.
    solution: [route A VII]
  - say: The passengers are off. Shunt it to the carriage sidings, by a route from D7 to C1.
    meanwhile: [train Lund reverse]
    look: D7
    done: C1 is occupied and Lund is stopped
    solution: [route D7 C1 shunt]
  - say: Its dwarfs are still clear behind it. Put them back, with {cancel} and then D7.
    look: D31
    done: D7 is stop and D31 is stop
    solution: [cancel D7]
