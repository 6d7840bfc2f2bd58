format: 1
station: malmo
title: Goods trains, the shops and the sidings
about: >
  Goods trains take the chord. A platform track reaches the freight station on dwarfs alone,
  sidings lie behind scotch blocks, and nothing is worked locally.
steps:
  - train Goods from trelleborg
  - route trelleborg freight
  - wait until Goods is gone
  - train Cripple from freight length 60m
  - route freight shops
  - wait until Cripple is gone
  - train Mail from freight length 80m
  - route freight XII
  - wait until XII is occupied and Mail is stopped
  - train Mail reverse
  - refused route XII freight
  - route XII freight shunt
  - wait until D12 is clear
  - expect P12 is stop
  - wait until Mail is gone
  - cancel XII
  - wait until D36-D37 is free
  - train Local from arlov
  - route arlov V
  - wait until V is occupied and Local is stopped
  - train Local reverse
  - expect 40b is normal
  - refused 40 local
  - refused route V C1
  - route V C1 shunt
  - wait until C1 is occupied and Local is stopped
  - expect 40b is reverse
  - cancel V
  - wait 30s
  - lever 40 normal
  - wait until 40b is normal and 40c is normal
  - refused D53 clear
