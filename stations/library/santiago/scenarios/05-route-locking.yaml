format: 1
station: santiago
title: What a clear signal locks
about: >
  It needs all its track clear, and locks its points, the scotch blocks beside it and every signal
  that leads into it. Only violet leads into an occupied track.
steps:
  - occupy IV
  - refused route B IV
  - route M3 IV
  - wait until M3 is shunt
  - cancel M3
  - vacate IV
  - 11 minus
  - wait until 11 is reverse
  - refused B clear
  - 11 plus
  - wait until 11 is normal
  - B clear
  - refused 1a minus
  - refused 3 minus
  - refused 11 minus
  - refused S4 clear
  - refused S4 shunt
  - refused route M2 III
  - refused route S3 goods shunt
  - route A II
  - wait until A is clear
  - expect B is clear
