format: 1
title: A model-railway oval
# Track runs from column to column, so an oval is drawn cut open. Links join its ends: a train
# that runs off the right at @a comes on at the left.
drawing: |2
                /--|--(Loop)--C>--\
               /                   \
  @a --A>----1+----|--(Main)--B>----+2--|--Curve--D>--Back--E>--Tunnel-- @a

# With a scale below 1m, the usual speeds and every margin shrink to match.
track: {circuits: all, scale: 10cm}
lengths: {Main: 140cm, Loop: 140cm, Curve: 150cm, Back: 200cm, Tunnel: 150cm}
trains: {length: 90cm}

working: {other-ways: yes, direction-lock: yes}

devices:
  D: {automatic: always}  # Block signals, which clear by themselves.
  E: {automatic: always}

# No line leads onto the plan, so trains start standing. A move to the same track is a lap.
start: "08:00"
timetable:
  - {at: "08:00", train: Express, from: Main, moves: [{to: Main}, {to: Main}, {to: Main}]}
  - {at: "08:00", train: Goods, from: Loop, depart: "08:02", moves: [{to: Loop}, {to: Loop}]}
