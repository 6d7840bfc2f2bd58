format: 1
station: demopolis
title: A boat sends the span back up
about: It starts down again when the beam is whole. Once seated, it takes no notice.
steps:
  - train T1 from north
  - wait until span is lowering
  - wait 20s
  - vessel V1 from upstream length 30ft height 8ft speed 20mph
  - wait until beam is broken
  - expect span is raising and boat-lamp is white
  - wait until beam is clear
  - expect span is lowering and boat-lamp is dark
  - fail beam
  - expect beam is broken and span is raising
  - repair beam
  - wait until HN is clear
  - occupy beam
  - expect span is seated and HN is clear
