format: 1
station: malmo
title: Three trains in the throat at once
about: >
  The ladders let arrivals and a departure run side by side. Only routes that cross exclude each
  other.
steps:
  - train Boat from trelleborg
  - route trelleborg I
  - wait until I is occupied and Boat is stopped
  - train Boat reverse
  - train Lund from arlov
  - train Genarp from ostervarn-s length 60m
  - route arlov III
  - route ostervarn-s X
  - wait 50s
  - route I trelleborg
  - wait until P1 is clear-two and A is clear-two and F is clear
  - refused route freight VII
  - wait until P1-trelleborg is occupied and A-III is occupied and F-X is occupied
  - wait until Boat is gone
  - expect III is occupied and X is occupied and I is clear
  # Östervärn trains use the last three tracks only.
  - refused route ostervarn-n IX
  - refused route XI arlov
