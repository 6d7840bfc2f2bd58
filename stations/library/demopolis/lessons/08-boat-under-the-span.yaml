format: 1
station: demopolis
title: A boat under the span
about: See a light beam save a boat, and then lower the bridge without its help.
briefing: >
  This lift bridge in Alabama has nobody on it. It rests in the air for the river tows, and each
  train lowers it for itself, after a siren has given the river six minutes' notice.

  Not every boatman heeds a siren. So a beam of light crosses the channel, and anything that breaks
  it sends the span back up.

  You are the maintainer. Your own button lowers the span at once, with the beam switched off.
  Then the only lock is your own pair of eyes.
closing: A relay looks every time. When you take its place, so must you.
setup: [train Freight from north, wait until siren is on, wait 5m45s]
tasks:
  - say: >
      The six minutes are nearly up, and the span is about to start down for the Freight. But a
      launch is racing for the gap. Watch the span. {skip} skips ahead.
    meanwhile:
      - wait until span is lowering
      - wait 10s
      - vessel Launch from upstream length 30ft height 8ft speed 20mph
    done: beam is broken
  - say: >
      The launch broke the beam, and the span is going back up. The train gets no signal until
      the beam is whole and the span is down. See the Freight across.
    done: [HN is clear, Freight is gone and span is raised]
  - say: >
      Now lower the span to grease it, with {lever mw-lower}. Look at the river first! A tow is coming,
      and the beam will not save it. Wait until it has gone.
    hint: The river is clear now.
    meanwhile: [vessel Tow from upstream]
    done: span is seated
    never: span is lowering and Tow is not gone
    otherwise: You started the span down with a tow in the channel, and nothing would have stopped it.
    solution: [wait until Tow is gone, mw-lower press]
  - say: The job is done. Give the river its bridge back with {lever mw-raise}.
    done: span is raised
    solution: [mw-raise press]
