format: 1
station: la-coruna
title: No point moves under or before a vehicle
about: >
  Point 4 is held by its own circuit, and by the one just in front of its toe.
steps:
  - occupy 4T
  - refused 4 minus
  - vacate 4T
  - occupy 3T
  - refused 4 minus
  - vacate 3T
  - 4 minus
  - wait until 4 is reverse
