format: 1
station: demopolis
title: Without mains, a tone and the petrol engine
about: The dispatcher hears of it, and the span moves only by hand.
steps:
  - refused span lower
  - fail mains
  - expect tone is on
  - train T1 from north
  - wait 10m
  - expect span is raised and T1 is stopped
  - span lower
  - wait 3m
  - expect span is lowering
  - wait until HN is clear
  - wait until T1 is gone
  - expect span is seated
  - span raise
  - wait until span is raised
  - repair mains
  - expect tone is off and nav is green
