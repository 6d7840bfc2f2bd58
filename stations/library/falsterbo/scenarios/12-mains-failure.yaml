format: 1
station: falsterbo
title: The generator feeds the interlocking, but not the span
about: The signals come back at stop, and need a fresh command.
steps:
  - route A falsterbo
  - wait until A is clear
  - fail mains
  - expect A is dark
  - expect alarm mains
  - wait 14s
  - expect generator is starting
  - wait 1s
  - expect generator is on and A is stop
  - wait 1m
  - expect A is stop
  - A clear
  - expect A is clear
  - A stop
  - wait until A-falsterbo is free
  - 1 normal
  - 2 normal
  - wait until 1 is normal and 2 is normal
  - lock unlock
  - wait until lock is unlocked
  - refused span raise
  - key out
  - clutch engage
  - span raise
  - wait 3m
  - expect span is raising
  - wait until span is raised
