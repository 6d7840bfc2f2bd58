format: 1
station: demopolis
title: A train that backs away
about: The bridge gives up waiting, and goes back to rest.
steps:
  - train T1 from north
  - wait 3m
  - train T1 reverse
  - wait until T1 is gone
  - wait until span is raised and nav is green within 40m
  - wait 20m
  - expect span is raised and siren is off
  - expect no alarm
