format: 1
station: demopolis
title: A circuit that sticks
about: A failed approach calls the bridge once. A failed 5T keeps it down, with an alarm.
steps:
  - fail NA
  - expect siren is on
  - expect alarm NA
  - wait until span is seated
  - wait until span is raised and nav is green within 40m
  - repair NA
  - wait 5s
  - train T1 from north
  - wait until HN is clear
  - wait until 5T is occupied
  - fail 5T
  - wait until T1 is gone
  - wait 20m
  - expect span is seated
  - expect alarm control
  - repair 5T
  - wait until span is raised and nav is green within 40m
  - expect no alarm
