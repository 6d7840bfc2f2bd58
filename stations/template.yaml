format: 1
title: A passing loop
# Track is - / \ and a point is +, with its name against it. A> and <B are signals, each
# pointing the way that its trains run. (I) names a track for trains, and AT a track circuit.
# A word one space from an open end names a line. The routes follow from the drawing.
drawing: |2
                      /--<D--(II)--F>--\
                     /                  \
  west ---AT--A>---1+-----<C--(I)---E>---+2---<B--BT--- east

track: {circuits: all, speed: 60km/h}  # Every stretch of track gets a circuit.
lengths: {AT: 800m, BT: 800m, I: 250m, II: 250m}  # The rest is 10 m for each character.

working:
  release: sectional  # Points are freed one by one behind the train; or 'whole'.
  time-release: 60s  # How long a cancelled route is held for a train that is coming.
  other-ways: yes  # Every way between two signals is a route, not only the best.
  direction-lock: yes  # A single line with block signals is held for one direction.

devices:
  II: {speed: 40km/h}

start: "08:00"
timetable:
  - {at: "08:00:10", train: Down, from: west, call: I, to: east, every: 15m}
  - {at: "08:01", train: Up, from: east, call: II, to: west, every: 15m}

# Next: leverframe check FILE, then preview, operate and prove.
