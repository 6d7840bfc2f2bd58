format: 1
station: malmo
title: The rush hour
about: Twenty minutes of Malmö's morning rush, with every route yours to set.
briefing: >
  It is 07:19, and the night man is going home. Trains come in from three lines, and go out again
  a few minutes later. Their crews know their work. The routes are yours.

  The line above the keys says which train needs you and where it is booked. {trains} lists them
  all, and {skip} runs on to the next that needs a route. Pause with {pause} whenever you want to think.

  Trains keep out of each other's way if Trelleborg has the low platforms, Arlöv the middle ones,
  and Östervärn XI and XII. Set each route in good time, but no sooner, for it locks out others.
closing: That was Malmö at its busiest, and you began with one point and one signal. The box is yours.
setup: [wait 2h5m30s, traffic on, auto on, wait 13m50s, auto off]
tasks:
  - say: >
      Three trains are due in, from Trelleborg, Arlöv and Östervärn, and one is due out at 07:22.
      Give each its route as it asks.
    guide: traffic
    look: A
    done: [TF is occupied, TF is clear, Rush-out-3 is gone]
    solution:
      - wait until TB is occupied
      - route B I
      - wait until TA is occupied
      - route A X
      - wait until A-X is free
      - route VIII arlov
      - wait until TF is occupied
      - route F XI
  - say: >
      No rest yet: a goods train for the freight station, three more in, and two out. Keep them
      moving until the 07:40 to Trelleborg is away.
    guide: traffic
    within: 30m
    done: Rush-out-4 is gone and Trelleborg-out-3 is not stopped
    solution:
      - wait until TB is occupied
      - route B freight
      - wait until TA is occupied
      - route A VII
      - wait until TE is occupied
      - route E XII
      - wait until TA is occupied
      - route A VIII
      - wait until A-VIII is free
      - route X arlov
      - route I trelleborg
