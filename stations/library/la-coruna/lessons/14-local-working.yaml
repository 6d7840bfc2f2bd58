format: 1
station: la-coruna
title: Lending a point
about: Hand a point to the shunter on the ground, and take it back.
briefing: >
  Sorting wagons may mean throwing one point twenty times, and the shunter beside it sees better
  than you do. So you can hand it over, and he works it with a foot switch.

  A point must have only one master. While he has it, your switch is dead and no signal will clear
  over it, since he could move it at any moment.

  This has no key. Press {command}, type the command, and press Enter.
closing: Lend it, leave it, take it back, and look how it lies before you trust it.
without: [route]
grace: 3m
setup:
  - train Pilot from port length 20m
  - route B IV
  - wait until IV is occupied and Pilot is stopped
  - train Pilot reverse
  - route IV NB shunt
  - wait until NB is occupied and Pilot is stopped
  - train Pilot reverse
  - wait 5s
tasks:
  - say: >
      The shunter asks for point 7, between the goods siding and the shed. Hand it over: type
      {command}7 local and Enter.
    look: 7
    done: 7 is local
    solution: [7 local]
  - say: Its third lamp is out, and it is his. Try to put it to minus yourself, with switch 7.
    hint: It will be refused, and that is the idea.
    try: 7 minus
    solution: [refused 7 minus]
  - say: >
      Watch him throw it. When it lies at minus he has finished: take it back with
      {command}7 central and Enter.
    meanwhile: [wait 3s, 7 foot]
    done: 7 is reverse and 7 is central
    solution: [wait until 7 is reverse, 7 central]
  - say: >
      He has left it lying for the shed, where the Pilot is going. Put slip 2 to minus, take off
      scotch block 9, and clear M3 with 18.
    look: 7
    done: shed is occupied
    solution: [2 minus, 9 minus, wait until 2 is reverse and 9 is reverse, M3 shunt]
