format: 1
station: wayside
title: Shunting into the yard
about: Put a goods train into the siding, past the scotch block.
briefing: >
  Moving vehicles about within a station is shunting. It is done slowly, on a signal of its own
  that means "go as far as the line is clear", and not "the line is clear".

  Wagons left in a siding can be set rolling by the wind. So a scotch block, 4, lies on the rail
  and would throw them off before they reached a running line. It must come off for each move, and
  no train leaves the loop eastward until it is back.
closing: In, out, and the block back on. A siding is safe only while it is shut in.
without: [route]
grace: 3m
setup: [train Pick-up from west length 60m, route A II, wait until A-F is free]
tasks:
  - say: The Pick-up has wagons for the yard. Take the scotch block off the rail with lever 4.
    done: 4 is reverse
    solution: [lever 4 reverse]
  - say: >
      Point 3 already leads to the yard. Signal F can show "shunt" as well as green: pull lever 11
      (key {lever 11}), and let the train run in.
    done: yard is occupied and Pick-up is stopped
    solution: [lever 11 shunt]
  - say: >
      Put lever 11 back, and let the driver into the loop with G, lever 12 (key {lever 12}). When he
      is in, put back 12, and then the scotch block.
    meanwhile: [train Pick-up reverse]
    done: yard is clear and II is occupied and 4 is normal
    solution:
      - wait until F-yard-shunt is free
      - lever 12 shunt
      - wait until G-D is free
      - lever 4 normal
