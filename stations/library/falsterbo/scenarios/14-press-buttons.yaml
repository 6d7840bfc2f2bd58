format: 1
station: falsterbo
title: A train and a ship from the panel's buttons
about: Every device has a numbered button, and a state that the diagram shows.
steps:
  - lever 3 down
  - lever 4 down
  - lever 1 reverse
  - lever 2 reverse
  - wait 20s
  - lever 5 clear
  - expect A is clear
  - train T1 from mainland
  - wait until T1 is gone
  - lever 1 normal
  - lever 2 normal
  - wait 5s
  - lever 7 unlock
  - wait 5s
  - lever 8 raise
  - wait until span is raised
  - lever 9 free
  - vessel V1 from north
  - wait until V1 is gone
