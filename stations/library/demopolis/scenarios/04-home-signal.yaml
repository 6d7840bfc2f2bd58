format: 1
station: demopolis
title: The signal facing the train clears in time
about: At 10 mph the last 1,000 ft take 68 s, and the driver never has to stop.
steps:
  - train T1 from south
  - wait until span is seated
  - expect HS is clear and HN is stop
  - wait 65s
  - expect 5T is clear and T1 is running
  - wait until 5T is occupied within 6s
