format: 1
station: la-coruna
title: Running round
about: Get an engine from the buffer stops to the other end of its train.
briefing: >
  At a terminus the engine ends up trapped between its train and the buffers. To leave, it must
  run round: forward into a spur, back along the next track, and on to the other end.

  Each leg is a shunting move on a violet signal. Violet may lead into an occupied track, which
  green never may, because the driver goes slowly enough to stop short.

  The crew will uncouple and change ends. You give them the points and signals.
closing: Three shunts and a departure. Every engine-hauled train at a terminus once needed all that.
without: [route]
grace: 6m
setup:
  - train Mail from santiago length 150m
  - route A II
  - wait until II is occupied and Mail is stopped
  - train Mail uncouple
tasks:
  - say: >
      The engine is uncoupled in II. Put the crossover to minus with switch 6, and then clear M5 with
      20, to let it forward into spur X3.
    look: M5
    done: X3 is occupied and Mail is stopped and M5-X3 is free
    solution: [6a minus, wait until 6a is reverse, M5 shunt]
  - say: >
      Now back through III to the neck, NA. Put 6 and 4 to plus, and clear M8 with 23. Then give S3
      its violet: select 14, press {position} and choose shunt.
    meanwhile: [train Mail reverse]
    look: S3
    done: NA is occupied and Mail is stopped
    solution: [6a plus, 4 plus, wait until 6a is normal and 4 is normal, M8 shunt, S3 shunt]
  - say: Put 4 to minus again, and let the engine on to its coaches with M1, switch 16.
    meanwhile: [train Mail reverse]
    look: 4
    done: [M1-M5 is occupied, M1-M5 is free and Mail is stopped]
    solution: [wait until S3-LA-shunt is free, 4 minus, wait until 4 is reverse, M1 shunt]
  - say: Coupled up, and ready. Send the Mail to Santiago with S2, switch 13.
    meanwhile: [train Mail couple, train Mail reverse]
    look: S2
    done: II is clear
    solution: [S2 clear]
