format: 1
station: demopolis
title: An opposing train is served in its turn
about: The next station holds it until the single line is free.
steps:
  - train T1 from north
  - train T2 from south
  - wait until HN is clear
  - expect T2 is stopped and HS is stop
  - wait until T1 is gone
  - wait until HS is clear
  - wait until T2 is gone
  - wait until span is raised and nav is green within 40m
