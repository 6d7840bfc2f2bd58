format: 1
station: wayside
title: A train runs straight through
about: >
  The gates come down, the starter and the home clear, and each signal returns to stop behind the
  train.
steps:
  - train Goods from west
  - refused lever 10 clear
  - lever 5 down
  - wait until gates is down
  - lever 10 clear
  - lever 6 clear
  - expect A is clear and AD is clear and E is clear
  - wait until 1T is occupied
  - expect A is stop and AD is caution
  - wait until RT is occupied
  - refused lever 5 up
  - wait until E-east is free
  - lever 5 up
  - wait until Goods is gone
