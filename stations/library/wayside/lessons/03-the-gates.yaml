format: 1
station: wayside
title: The gates, and a train straight through
about: Shut the road, clear two signals for a goods train, and remember the cars.
briefing: >
  A road crosses the line east of the station. A train cannot stop for a car, so no signal over
  the crossing will clear until the gates are down, and then the signal holds them down.

  A train that is not stopping needs two signals: the home, A, to come in, and the starter, E, to
  go on. Far out stands AD, a distant signal, which tells the driver early how A stands.

  From here on the tasks name levers by number. Each lever's key is shown beside it, and {hint}
  marks the one that you need, for 2 of your 100 points.
closing: Gates, starter, home, and the gates again. You have passed a train without slowing it.
without: [route]
tasks:
  - say: A goods train will run straight through. First shut the road with lever 5.
    hint: The lights warn the road before the gates move.
    done: gates is down
    solution: [lever 5 down]
  - say: >
      Clear its way from the far end, so that the driver sees only greens: the starter E with
      lever 10 (key {lever 10}), and then the home A with lever 6.
    meanwhile: [car, train Goods from west length 120m]
    done: (E is clear and A is clear) or RT is occupied
    solution: [lever 10 clear, lever 6 clear]
  - say: >
      A car is waiting. When the train has cleared the crossing, put back lever 10, which still holds
      the gates, and raise them with lever 5.
    hint: The gates are free once the train is past the road and lever 10 is back.
    done: [RT is occupied, gates is up]
    solution: [lever 10 clear, lever 6 clear, wait until E-east is free, lever 5 up]
