format: 1
station: malmo
title: Each dwarf is the distant of the next
about: >
  The lever chooses only stop or proceed. A dwarf shows clear if the track to the next is clear
  and that one is off, and otherwise caution, which may lead into an occupied track.
steps:
  - train Coaches from trelleborg
  - route trelleborg IV
  - wait until IV is occupied and Coaches is stopped
  - train Engine from trelleborg length 18m
  - route trelleborg III
  - wait until III is occupied and Engine is stopped
  - train Engine reverse
  - train Engine hold
  - wait 10s
  - D3 clear
  - expect D3 is caution and D32 is stop
  - D32 clear
  - expect D3 is clear and D32 is caution
  - D32 stop
  - expect D3 is caution
  - wait until D32-D38 is free
  - D32 clear
  - train Engine go
  - wait until 15T is occupied
  - expect D3 is caution
  - wait until M8 is occupied and Engine is stopped
  - expect D3 is clear
  - D3 stop
  - D32 stop
  - wait 30s
  - train Engine reverse
  - route D28 IV shunt
  - wait until D22 is caution
  - expect IV is occupied
  - wait until Engine is running
  - wait until Engine is stopped
  - expect no accident
