format: 1
station: demopolis
title: The crew call the bridge from the signal
about: They get it after the full warning, and it rises behind them as usual.
steps:
  - train T1 from north
  - wait 2m
  - train T1 hold
  - wait 20m
  - expect span is raised
  - train T1 go
  - wait until T1 is stopped
  - call-n press
  - expect siren is on
  - wait 5m59s
  - expect span is raised
  - wait until HN is clear within 80s
  - expect HS is stop
  - wait until 5T is occupied
  - wait until span is raised and nav is green within 40m
