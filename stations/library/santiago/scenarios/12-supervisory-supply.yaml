format: 1
station: santiago
title: Detection is lost with its supply
about: With no supervisory voltage no point shows a position, though none has moved.
steps:
  - 7 minus
  - wait until 7 is reverse
  - fail mains
  - expect 7 is undetected and 5 is undetected
  - repair mains
  - expect 7 is reverse and 5 is normal
  - expect no alarm
