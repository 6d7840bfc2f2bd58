format: 1
title: A wayside passing loop
about: >
  A country station on the single line from La Coruña to Santiago, with a loop, a siding,
  a gated road and a mechanical frame of twelve levers. Start here.

drawing: |2
                                              /-4!-<G-(yard)-]
                                             /
                        /-<D---(II)---F>---3+-|-\      : gates
                       /                         \     :
  west -AD>-AT-A>-1T-1+---<C---(I)----E>------2T--+2-|-#road-RT-<B-BT-<BD- east
                                                       :

track: {circuits: all, speed: 60km/h}
lengths: {AT: 900m, BT: 900m, 1T: 120m, 2T: 100m, 3T: 80m, RT: 60m, I: 220m, II: 220m, yard: 140m}
trains: {length: 80m}
working:
  release: whole
  flank: [train]
  overlap: 50m
  overlap-release: 30s

devices:
  AD, BD: {kind: distant}
  # Lying normal, 3 is a trap: it turns anything in the loop away from the main line.
  3: {normal: turnout}
  F: {shunt: yes}
  G: {kind: shunt-signal}
  II: {speed: 40km/h}
  yard: {siding: yes}
  road: {barriers: [gates], cars-an-hour: 40}
  gates: {kind: barrier, warning: 8s, time: 10s}

levers:
  1: {works: 1, label: West points}
  2: {works: 2, label: East points}
  3: {works: 3, label: Loop trap}
  4: {works: 4, label: Yard block}
  5: {works: gates, label: Gates}
  6: {works: A, label: West home}
  7: {works: B, label: East home}
  8: {works: C, label: I to west}
  9: {works: D, label: II to west}
  10: {works: E, label: I to east}
  11: {works: F, label: II to east}
  12: {works: G, label: Out of yard}

panel: {style: mechanical}
start: 08:00
timetable:
  # These two cross here every hour.
  - {at: "08:00:05", train: Mail, from: west, call: I, depart: "08:05", to: east, every: 1h, until: "20:30"}
  - {at: "08:02", train: Local, from: east, call: II, depart: "08:06", to: west, every: 1h, until: "20:30"}
  - {at: "08:12", train: Goods, from: west, length: 180m, to: east, every: 2h, until: "20:30"}
  - {at: "08:45", train: Railcar, from: east, length: 25m, call: [I, II], to: west, every: 1h, until: "20:50"}
  - at: "08:20"
    train: Pick-up
    from: west
    length: 60m
    every: 6h
    until: "15:00"
    moves:
      - {to: II}
      - {shunt: yard, dwell: 8m}
      - {shunt: II, depart: "08:36"}
      - {to: west}
