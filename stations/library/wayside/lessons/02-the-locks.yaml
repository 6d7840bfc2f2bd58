format: 1
station: wayside
title: Why levers lock each other
about: Try to make two dangerous mistakes, and find that you cannot.
briefing: >
  The first signalmen could pull any lever at any time, and tired men sent trains into each other.
  The cure was the interlocking: each lever locks every other that would make it dangerous.

  In this lesson you try the mistakes on purpose. A refused move changes nothing, and the console
  says what stood in its way, and why. Later on, select a lever with the arrow keys and press
  {why} to ask before you pull.
closing: A signal needs its points, and once clear it holds them. Every interlocking starts there.
without: [route]
setup: [train Railcar from west length 25m, route A II, wait until A-F is free]
tasks:
  - say: >
      The railcar stands in the loop, and point 1 still lies for the loop. Try to clear signal C,
      which leads out of the main line: press {lever 8}.
    hint: It will be refused, and that is the idea.
    meanwhile: [train Railcar hold]
    try: lever 8 clear
    solution: [refused lever 8 clear]
  - say: >
      Locked: a train from I would have burst through the point. Signal D leads out of the loop,
      and the point is right for that one. Press {lever 9} to clear it.
    done: D is clear
    solution: [lever 9 clear]
  - say: >
      Now the worst mistake of all. The driver has a green signal: try to move point 1 in front of
      him, with {lever 1}.
    hint: It will be refused, and that is the idea.
    try: lever 1 normal
    solution: [refused lever 1 normal]
  - say: >
      Lever 9 stays pulled, and holds the point. Once the railcar is past the point, put that lever
      back with {lever 9}, and then point 1 with {lever 1}.
    hint: The point is free once the railcar has passed over it and lever 9 is back.
    meanwhile: [train Railcar reverse, wait 2s, train Railcar go]
    done: II is clear and 1 is normal
    solution: [lever 9 clear, wait until D-west is free, lever 1 normal]
