format: 1
station: demopolis
title: Six minutes of warning, then the span starts down
about: The navigation lights flash red until it is fully up again.
steps:
  - train T1 from south
  - wait until siren is on
  - wait 5m59s
  - expect span is raised and siren is on
  - wait 1s
  - expect span is lowering and siren is off and nav is red-flashing
  - wait until span is raising
  - wait 74s
  - expect nav is red-flashing
  - wait 1s
  - expect span is raised and nav is green
