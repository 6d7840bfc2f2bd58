format: 1
station: malmo
title: One green or two
about: >
  A home signal shows two greens for tracks I to VII and one for VIII to XII, and clears only with
  every section of its route clear.
steps:
  - route arlov VII
  - wait until A is clear-two
  - cancel A
  - route arlov VIII
  - wait until A is clear
  - cancel A
  - occupy VIII
  - refused route arlov VIII
  - vacate VIII
  - wait 5s
  - occupy M4
  - refused route arlov VII
  - vacate M4
  - wait 5s
  - route arlov VII
  - wait until A is clear-two
  # A section that is occupied afterwards puts the signal back, and it stays there.
  - occupy M4
  - expect A is stop
  - vacate M4
  - wait 10s
  - expect A is stop
