format: 1
station: la-coruna
title: A day, worked automatically
about: >
  Automatic route setting works the whole timetable, and leaves the station empty.
steps:
  - traffic on
  - auto on
  - wait 16h
  - expect Railcar-16 is gone and Boat-8 is gone and Local-8 is gone
  - expect Mail-4 is gone and Fish-3 is gone and Engine is gone
  - expect I is clear and II is clear and III is clear and IV is clear
  - expect no alarm
