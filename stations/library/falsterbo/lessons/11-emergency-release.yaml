format: 1
station: falsterbo
title: The emergency release
about: Free a route that no train will ever finish, and know what you are promising.
briefing: >
  The bridge has no track circuit, so an engine standing on it shows nowhere. That is why a route
  stays locked until its train has been seen to leave on the far side.

  If the train never gets there, the route is locked for good. The way out is a sealed release,
  which frees it whatever the circuits say. It is slow, so that anything moving has time to stop,
  and it is counted, so that you must account for it. Elsewhere it costs 10 points.

  It has no key. Press {command}, type the command, and press Enter.
closing: The release puts your word in place of the interlocking's. Look first, every time.
setup:
  - route A falsterbo
  - wait until A is clear
  - train Engine from mainland length 12m speed 15km/h
  - wait until TA is occupied
  - train Engine reverse
  - wait until Engine is gone
tasks:
  - say: >
      An engine passed signal A, stopped, and went back the way it came. Cars are waiting. Try to
      raise a barrier, with 3.
    hint: It will be refused, as the route is still held.
    meanwhile: [car, car]
    try: barrier-a up
    solution: [refused barrier-a up]
  - say: >
      For all the relays know, it is still on the bridge. You have looked, and it is not. Type
      {command}release A-falsterbo and Enter, and wait out the two minutes.
    done: A-falsterbo is free
    excuse: release
    solution: [release A-falsterbo]
  - say: The route is free. Open the road with 3 and 4.
    done: barrier-a is up and barrier-b is up
    solution: [barrier-a up, barrier-b up]
