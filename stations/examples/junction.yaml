format: 1
title: A double-track junction
# Each line is worked one way, which the arrows at its ends say. A '+' with four legs is a
# diamond. Every junction has a section of its own, so that the two main lines run together.
drawing: |2
                                        /--|--BD-------------> branch
                                       /
                                      /          /--<C--BU---< branch
                                     /          /
  west >--DA--A>--(Down)--B>--1T---1+--|--XT---+--|--DM------> east
                                              /
  west <--UM--<F--UF--<E--(Up)--|--2T-------2+----<D--UA-----< east

track: {circuits: all, speed: 80km/h}
lengths: {DA: 1km, UA: 1km, BU: 800m, Down: 220m, Up: 220m, UF: 400m, DM: 400m, BD: 400m}

working:
  flank: [train]  # Points beside a route lie so that nothing can run into it.
  overlap: 100m  # Track beyond a signal is kept clear for a train that runs up to it.
  other-ways: yes
  direction-lock: yes

devices:
  A, C, D, E: {three-aspect: yes}  # Yellow while the next signal is at stop.
  F: {automatic: always}  # A block signal, which clears by itself.
  BD, BU: {speed: 40km/h}

start: "08:00"
timetable:
  - {at: "08:01", train: IC 101, from: west, to: east, every: 10m}
  - {at: "08:01", train: IC 102, from: east, to: west, every: 10m}
  - {at: "08:04", train: Branch down, from: west, call: Down, to: branch, every: 20m}
  - {at: "08:05", train: Branch up, from: branch, call: Up, to: west, every: 20m}
