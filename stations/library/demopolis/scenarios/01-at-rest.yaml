format: 1
station: demopolis
title: At rest the river has the bridge
about: Nobody attends it, and a tow passes without stopping.
steps:
  - expect span is raised and nav is green and HN is stop and HS is stop and beam is off
  - vessel V1 from upstream
  - wait until V1 is not running
  - expect V1 is gone and span is raised
