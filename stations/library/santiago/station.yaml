format: 1
title: Santiago de Compostela terminus, 1944
about: >
  The all-relay terminus at the other end of the line, with a scissors crossover and an engine
  loop between its platforms. Its routes are released point by point behind the train.

drawing: |2
  [---------------------(I)-----S1>----\
                                        \
  [X2-M6>-8+--8T---<M5--(II)----S2>------+6---6T-----|-1a+--1T---+2b--<M1-NA-LA><A-AT-<AD- coruna
            \|\                                           \|\ /|/
               +10-<M9--(loop)-M10>---------\                +
            /|/                              \            /|/ \|\
  [X3-M8>-9+--9T---<M7--(III)---S3>---+5-|---4*3-3T--|-2a+--2T---+1b--<M3-NB-LB><B-BT-<BD- carril
                                     /         \
  [---------------------(IV)----S4>-/           \----|--7+-7T--11!----<M2---(goods)-----]
                                                          \
                                                           \---12!----<M4---(shed)------]

track: {circuits: all, speed: 40km/h}
lengths:
  AT: 1000m
  BT: 900m
  NA: 200m
  NB: 160m
  I: 300m
  II: 220m
  III: 220m
  IV: 300m
  loop: 220m
  X2: 45m
  X3: 45m
trains: {length: 110m, engine-length: 20m}
working:
  release: sectional
  flank: [train, shunt]
  overlap: 40m
  toe-guard: 40m
  local-working: yes
power: mains
supplies: {detection: mains}

devices:
  A, B: {two-reds: yes}
  AD, BD: {kind: distant}
  S1, S2, S3, S4: {shunt: yes}
  M*: {kind: shunt-signal}
  LA, LB: {kind: shunt-limit}
  AT, BT: {speed: 70km/h}
  loop, goods, shed: {siding: yes}
  mains: {kind: supply}

levers:
  1: {works: 1a, label: I-II to Carril}
  2: {works: 2a, label: III-IV to Coruña}
  3: {works: 3, label: Slip to sidings}
  4: {works: 4, label: Slip to loop}
  5: {works: 5, label: III or IV}
  6: {works: 6, label: II or I}
  7: {works: 7, label: Goods or shed}
  8: {works: 8, label: Release of II}
  9: {works: 9, label: Release of III}
  10: {works: 10, label: Loop end}
  11: {works: 11, label: Goods block}
  12: {works: 12, label: Shed block}
  13: {works: A, label: Coruña home}
  14: {works: B, label: Carril home}
  15: {works: S1, label: Exit I}
  16: {works: S2, label: Exit II}
  17: {works: S3, label: Exit III}
  18: {works: S4, label: Exit IV}
  19: {works: M1, label: Coruña neck}
  20: {works: M2, label: Out of goods}
  21: {works: M3, label: Carril neck}
  22: {works: M4, label: Out of shed}
  23: {works: M5, label: II to spur}
  24: {works: M6, label: Spur of II}
  25: {works: M7, label: III to spur}
  26: {works: M8, label: Spur of III}
  27: {works: M9, label: Loop to spurs}
  28: {works: M10, label: Out of loop}

panel: {style: switches, track-lamps: clear}
start: 06:00
timetable:
  - {at: "06:00:05", train: Railcar, from: coruna, length: 45m, call: [I, IV], arrive: "06:03", depart: "06:12", to: coruna, every: 1h, until: "21:30"}
  - {at: "06:00:30", train: Coast, from: carril, length: 80m, call: [IV, I], arrive: "06:04", depart: "06:14", to: carril, every: 1h, until: "21:30"}
  - {at: "06:00", train: Workmen, from: III, depart: "06:05", to: coruna}
  # The mail changes lines here, so its engine runs round by the loop.
  - at: "06:20"
    train: Mail
    from: coruna
    length: 150m
    every: 4h
    until: "19:00"
    moves:
      - {to: II, arrive: "06:23", dwell: 2m, then: uncouple}
      - {shunt: X2}
      - {shunt: loop}
      - {shunt: NA}
      - {shunt: II, then: couple, depart: "06:50"}
      - {to: carril}
  - at: "07:20"
    train: Pilgrims
    from: carril
    length: 170m
    every: 4h
    until: "20:00"
    moves:
      - {to: III, arrive: "07:23", dwell: 2m, then: uncouple}
      - {shunt: X3}
      - {shunt: loop}
      - {shunt: NB}
      - {shunt: III, then: couple, depart: "07:50"}
      - {to: coruna}
  - at: "08:20"
    train: Timber
    from: carril
    length: 120m
    every: 4h
    until: "17:00"
    moves:
      - {to: III}
      - {shunt: goods, dwell: 15m}
      - {shunt: III, depart: "08:48"}
      - {to: coruna}
  - at: "21:45"
    train: Engine
    from: coruna
    length: 20m
    moves:
      - {to: III}
      - {shunt: shed, then: stable}
