format: 1
station: falsterbo
title: The reserve engine
about: The mains fail with a ship waiting. Answer the alarm, and lift the span by engine.
briefing: >
  When the mains fail, a generator starts and feeds the signals and locks. It is too weak to lift
  the span. For that there is an engine, which drives the gears through a clutch.

  An engine takes no notice of relays, so a key does the locking. While it is out of the panel,
  every signal stays at stop and the road lights are red. The clutch cannot be engaged without it,
  and will not give it back until it is disengaged.
closing: One key cannot be in two places. It is the oldest interlocking there is, and needs no power.
without: [route]
grace: 3m
tasks:
  - say: >
      The mains have failed, and the alarm is ringing. Acknowledge it with {acknowledge}: an alarm
      left for 30 seconds costs points. The generator needs a moment to start.
    meanwhile: [fail mains, vessel Coaster from south length 40m]
    done: generator is on
    solution: [acknowledge]
  - say: The Coaster needs the bridge. Begin as usual, with barriers 3 and 4 and then the bolts, 7.
    done: lock is unlocked
    solution:
      - barrier-a down
      - barrier-b down
      - wait until barrier-a is down and barrier-b is down
      - lock unlock
  - say: >
      Take out the key with {lever 11}, engage the clutch with {lever 12}, and raise the span with
      8. The engine takes four minutes, which {skip} skips.
    done: span is raised
    solution: [key out, clutch engage, span raise]
  - say: >
      Disengage the clutch, and put the key back in the panel. Then call the Coaster on with 10
      (key {lever 10}).
    done: key is in and Coaster is gone
    solution: [clutch disengage, key in, S2 free]
