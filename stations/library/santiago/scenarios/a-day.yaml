format: 1
station: santiago
title: A day, worked automatically
about: >
  Automatic route setting works the whole timetable, and leaves the station empty.
steps:
  - traffic on
  - auto on
  - wait 16h
  - expect Railcar-16 is gone and Coast-16 is gone and Mail-4 is gone
  - expect Pilgrims-4 is gone and Timber-3 is gone and Engine is gone
  - expect I is clear and II is clear and III is clear and IV is clear
  - expect no alarm
