format: 1
station: demopolis
title: Lowering on to a tow is the maintainer's accident
about: His button does not consult the beam.
steps:
  - vessel V1 from upstream
  - wait 130s
  - mw-lower press
  - wait until accident within 2m
