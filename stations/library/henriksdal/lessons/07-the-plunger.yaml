format: 1
station: henriksdal
title: The station master's plunger
about: Warn a road in time for a train that starts too close to do it for itself.
briefing: >
  This crossing near Stockholm has no gates and no keeper. A train's wheels join the two rails of
  a track circuit, and that starts the flashing lights. The road must have 30 seconds of warning.

  From the east there is room for a long circuit. From the station there is only a short one, so
  the driver must creep over it, unless light T in the tunnel shows him white: "the road is warned
  already". You give that early warning, with the plunger.
closing: Forget the plunger and the train is slow, but never unsafe. Good safety is built that way.
tasks:
  - say: >
      First just watch. A train from the east works the lights by itself, and they stop once it
      has passed. {skip} skips the wait, and {faster} runs the clock faster.
    meanwhile: [train Up from east]
    done: [crossing is warning, Up is gone]
  - say: >
      A train is leaving the station. Press the plunger with {lever plunger} before its driver comes in
      sight of T. You have about 15 seconds once the clock runs.
    hint: The plunger starts the warning early.
    meanwhile: [train Down from henriksdal]
    within: 16s
    otherwise: The driver saw orange at T, and must creep over the crossing.
    done: T is white-flashing
    solution: [plunger press]
  - say: T shows white, so the driver keeps his speed. See him over the crossing.
    done: Down is gone
  - say: >
      Your relief pressed the plunger for a train that is not coming. Cancel it with
      {lever plunger}. The lights stay on for a minute, in case a driver has seen white.
    meanwhile: [plunger press, car]
    done: crossing is open
    solution: [plunger cancel]
