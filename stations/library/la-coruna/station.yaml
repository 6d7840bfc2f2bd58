format: 1
title: La Coruña terminus, 1944
about: >
  An all-relay terminus in north-west Spain, worked from a desk of spring switches.
  Every track is circuited, and a route stays locked until the whole train has passed its points.

drawing: |2
                                                                /---<S1-----(I)-------------------------]
                                                               /
                                                         /-|-5+-5T--<S2-----(II)---M5>-6a+-------<M6-X2-]
                                                        /                                 \|\
  santiago -AD>-AT-A><LA-NA-M1>--1a+-1T--|--3T--+3b-|-4+---4T-------<S3-----(III)--M7>-------+6b-<M8-X3-]
                                    \|\      /|/
      port -BD>-BT-B><LB-NB-M3>------1b*2-3a+---2T------------------<S4-----(IV)------------------------]
                                        \
                                         \--|---7T----7+------8!----<M2-----(goods)---------]
                                                        \
                                                         \----9!----<M4-----(shed)----------]

track: {circuits: all, speed: 40km/h}
lengths:
  AT: 1000m
  BT: 700m
  NA: 200m
  NB: 160m
  I: 300m
  II: 220m
  III: 220m
  IV: 300m
  X2: 45m
  X3: 45m
trains: {length: 110m, engine-length: 20m}
working:
  release: whole
  flank: [train, shunt]
  overlap: 40m
  toe-guard: 40m
  other-ways: no
  local-working: yes
power: mains
supplies: {detection: mains}

devices:
  A, B: {two-reds: yes}
  AD, BD: {kind: distant}
  S1, S2, S3, S4: {shunt: yes}
  M*: {kind: shunt-signal}
  LA, LB: {kind: shunt-limit}
  AT: {speed: 70km/h}
  goods, shed: {siding: yes}
  mains: {kind: supply}

levers:
  1: {works: 1a, label: Main to slip}
  2: {works: 2, label: Slip to sidings}
  3: {works: 3a, label: Port to main}
  4: {works: 4, label: III or I-II}
  5: {works: 5, label: II or I}
  6: {works: 6a, label: Engine release}
  7: {works: 7, label: Goods or shed}
  8: {works: 8, label: Goods block}
  9: {works: 9, label: Shed block}
  10: {works: A, label: Santiago home}
  11: {works: B, label: Port home}
  12: {works: S1, label: Exit I}
  13: {works: S2, label: Exit II}
  14: {works: S3, label: Exit III}
  15: {works: S4, label: Exit IV}
  16: {works: M1, label: Main neck}
  17: {works: M2, label: Out of goods}
  18: {works: M3, label: Port neck}
  19: {works: M4, label: Out of shed}
  20: {works: M5, label: II to spur}
  21: {works: M6, label: Spur of II}
  22: {works: M7, label: III to spur}
  23: {works: M8, label: Spur of III}

panel: {style: switches, track-lamps: clear}
start: 06:00
timetable:
  - {at: "06:00:05", train: Railcar, from: santiago, length: 45m, call: [I, IV], arrive: "06:03", depart: "06:12", to: santiago, every: 1h, until: "21:30"}
  - {at: "06:00", train: Workmen, from: III, depart: "06:05", to: santiago}
  - {at: "06:02", train: Boat, from: port, length: 80m, call: [IV, I], arrive: "06:05", depart: "06:16", to: port, every: 2h, until: "20:30"}
  - {at: "07:30", train: Local, from: santiago, call: [III, II], arrive: "07:33", depart: "07:45", to: santiago, every: 2h, until: "21:45"}
  # The engine of the mail runs round through III.
  - at: "06:20"
    train: Mail
    from: santiago
    length: 150m
    every: 4h
    until: "19:00"
    moves:
      - {to: II, arrive: "06:23", dwell: 2m, then: uncouple}
      - {shunt: X3}
      - {shunt: III}
      - {shunt: NA}
      - {shunt: II, then: couple, depart: "06:50"}
      - {to: santiago}
  - at: "08:20"
    train: Fish
    from: port
    length: 120m
    every: 4h
    until: "17:00"
    moves:
      - {to: IV}
      - {shunt: NB}
      - {shunt: goods, dwell: 15m}
      - {shunt: NB}
      - {shunt: IV, depart: "08:52"}
      - {to: santiago}
  - at: "21:45"
    train: Engine
    from: port
    length: 20m
    moves:
      - {to: IV}
      - {shunt: NB}
      - {shunt: shed, then: stable}
