format: 1
station: wayside
title: A day, worked automatically
about: >
  Automatic route setting works the whole timetable, and leaves the station empty.
steps:
  - traffic on
  - auto on
  - wait 13h
  - expect Mail-13 is gone and Local-13 is gone and Goods-7 is gone
  - expect Railcar-13 is gone and Pick-up-2 is gone
  - expect I is clear and II is clear and yard is clear
  - expect no alarm
