format: 1
station: demopolis
title: The beam follows the river by its electrodes
about: With them switched on, a change of level needs no maintainer.
steps:
  - beam auto
  - river rise 2m
  - expect no alarm
  - train T1 from north
  - wait until siren is on
  - expect beam is clear
  - wait until HN is clear
  - beam manual
  - river fall 1m
  - expect alarm beam
