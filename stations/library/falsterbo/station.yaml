format: 1
title: Falsterbo Canal bridge, 1941
about: >
  A bascule bridge in Sweden whose deck carries both the road and the railway.
  Cars, trains and ships must have it one at a time.

drawing: |2
                          S1 ~~~~~~~~~~ "north"
                             ~~~~~~~~~~
                       /-]   ~~~~~~~~~~   [-\
                      /      ~~~~~~~~~~      \
  mainland ---A>-TA-1+---|--====span====--|---+2-TB-<B---<BD--- falsterbo
   ::::::::::::: barrier-a ::::::::::::::: barrier-b :::::::::::::::::::
          L   G              ~~~~~~~~~~
                        lock ~~~~~~~~~~ S2       S2D
                     "south" ~~~~~~~~~~

track: {speed: 40km/h}
lengths: {mainland: 500m, TA: 120m, span: 90m, TB: 120m, falsterbo: 600m}
trains: {length: 60m, overrun: 150m}
working: {release: whole, time-release: 60s, emergency-release: 2m}
power: [mains, generator]

devices:
  1, 2: {kind: safety-point}
  BD: {kind: distant}
  barrier-a, barrier-b: {kind: barrier, warning: 12s, time: 8s}
  road:
    kind: crossing
    on: span
    barriers: [barrier-a, barrier-b]
    lights: L
    time-to-cross: 10s
  L:
    kind: light
    label: Road lights
    shows:
      white-flashing: road is open and span is seated and lock is locked and key is in
      red-flashing: otherwise
  G:
    kind: light
    label: Footway lights
    shows: {red: span is not seated}
  # The generator cannot turn the span's motor.
  span: {time: 60s, engine-time: 4m, lock: lock, clutch: clutch, supply: mains}
  lock: {kind: span-lock}
  canal:
    kind: waterway
    span: span
    sides: {north: S1, south: S2}
    time-release: 90s
    approach: 250m
    limits: {tallest: 35m, longest: 120m, slowest: 4kn, highest-water: 1m}
    quay: {time: 45s, needed-over: 80m}
  S1, S2: {kind: canal-signal}
  S2D: {kind: repeater, of: S2}
  key: {kind: key}
  clutch: {kind: clutch, key: key}
  mains: {kind: supply}
  generator: {kind: generator, backs: mains, time: 15s}

levers:
  1: {works: 1, label: Point 1}
  2: {works: 2, label: Point 2}
  3: {works: barrier-a, label: Barrier a}
  4: {works: barrier-b, label: Barrier b}
  5: {works: A, label: Signal A}
  6: {works: B, label: Signal B}
  7: {works: lock, label: Span lock}
  8: {works: span, label: Span}
  9: {works: S1, label: Canal north}
  10: {works: S2, label: Canal south}
  11: {works: key, label: Key}
  12: {works: clutch, label: Clutch}

start: 08:00
timetable:
  - {at: "08:00:05", train: F, from: mainland, every: 20m, until: "07:45"}
  - {at: "08:02:30", vessel: Ship, from: north, every: 40m, until: "07:45"}
  - {at: "08:11", train: M, from: falsterbo, every: 20m, until: "07:55"}
  - {at: "08:23", vessel: Coaster, from: south, length: 40m, every: 40m, until: "07:45"}
