format: 1
station: demopolis
title: A following train is remembered
about: The span stays down for it.
steps:
  - train T1 from north
  - wait until HN is clear
  - train T2 from north
  - wait until 5T is occupied
  - wait until 5T is clear
  - wait 10s
  - expect span is seated and HN is clear
  - wait until 5T is occupied
  - wait until span is raised and nav is green within 40m
  - wait until T1 is gone and T2 is gone
