format: 1
station: demopolis
title: Only a train heading for the bridge calls it
about: Going away over the far approach circuit, it starts nothing.
steps:
  - train T1 from north
  - wait until NA is occupied
  - expect siren is on and nav is yellow-flashing and beam is clear
  - wait until SA is occupied
  - expect siren is off and nav is green and beam is off
  - wait until T1 is gone
  - wait 10m
  - expect span is raised
