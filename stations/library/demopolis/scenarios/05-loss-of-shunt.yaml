format: 1
station: demopolis
title: A loss of shunt does not raise the span
about: It rises five seconds after the train has really gone.
steps:
  - train T1 from north
  - wait until HN is clear
  - wait until 5T is occupied
  - wait 10s
  - fail 5T clear
  - wait 4s
  - expect 5T is clear and span is seated
  - repair 5T
  - wait until 5T is clear
  - wait 4s
  - expect span is seated
  - wait until span is raising within 2s
  - wait until span is raised and nav is green within 40m
