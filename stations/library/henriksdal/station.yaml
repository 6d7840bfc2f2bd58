format: 1
title: Henriksdal crossing, 1928
about: >
  An automatic road crossing on the Stockholm-Saltsjön Railway, just outside a tunnel.
  The trains work the lights themselves, and the station master has one plunger.

drawing: |2
                                                :
                                                : road
                  "tunnel"                      :
  henriksdal --------------T>|---S1---|-crossing#-S3-|--------S2--------|--- east
                                                :
              plunger                           : bell
                                                :

track: {speed: 60km/h}
lengths: {henriksdal: 600m, S1: 215m, S3: 40m, S2: 560m, east: 150m}
trains: {length: 60m, engine-length: 12m}
power: mains
supplies: {relays: battery}

devices:
  crossing:
    automatic: yes
    approaches: [S1, S2]
    lights: road
    bell: bell
    plunger: plunger
    driver-light: T
    slow-speed: 25km/h
    minimum-warning: 30s
    recede-limit: 3m
  road:
    kind: light
    shows: {red-flashing: crossing is warning, white-flashing: otherwise}
  T:
    kind: light
    sighting: 320m
    # In series with the road lamps, so it shows only what really burns there.
    shows: {white-flashing: road is red-flashing, orange-flashing: road is white-flashing}
  bell: {kind: sounder, when: crossing is warning, supply: battery}
  buzzer: {kind: sounder, when: road is red-flashing}
  board-white: {kind: light, label: Cabin white, shows: {white-flashing: road is white-flashing}}
  board-red: {kind: light, label: Cabin red, shows: {red-flashing: road is red-flashing}}
  office-lamp: {kind: light, label: Station master, shows: {red-flashing: road is red-flashing}}
  plunger: {kind: plunger, until: S1, time-release: 60s, supply: battery}
  mains: {kind: supply}
  battery: {kind: supply, charged-by: mains, lasts: 12h, warning: 2h}

panel: {style: automatic}
timetable:
  - {at: "08:00:10", train: Up, from: east, every: 20m, until: "00:45"}
  - {at: "08:03", train: Down, from: henriksdal, every: 20m, until: "00:45"}
  # The next morning.
  - {at: "29:40", train: Early-up, from: east, every: 20m, until: "31:40"}
  - {at: "29:43", train: Early-down, from: henriksdal, every: 20m, until: "31:43"}
  - {at: "10:12", train: Goods, from: henriksdal, length: 180m, speed: 35km/h}
  - {at: "14:32", train: Goods-back, from: east, length: 180m, speed: 35km/h}
