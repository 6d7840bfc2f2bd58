format: 1
station: santiago
title: No point moves under or before a vehicle
about: >
  Point 5 is held by its own circuit, and by the one just in front of its toe.
steps:
  - occupy 5T
  - refused 5 minus
  - vacate 5T
  - occupy 3T
  - refused 5 minus
  - vacate 3T
  - 5 minus
  - wait until 5 is reverse
