format: 1
station: demopolis
title: In a flood a tow must stop far upstream
about: >
  Running with the current it needs 1,200 ft to stop, and from there only the tower light shows.
  Its master takes yellow for stop. A tow that is coming up passes the same yellow.
steps:
  - river rise 7ft
  - beam adjust
  - train T1 from north
  - vessel Down from upstream
  - vessel Up from downstream
  - wait until Down is stopped
  - expect nav-tower is yellow-flashing and Up is running
  - wait until HN is clear
  - expect Down is stopped and Up is gone
  - fail nav-tower
  - wait until nav is green
  - expect Down is stopped
  - repair nav-tower
  - expect Down is running
  - wait until Down is gone
