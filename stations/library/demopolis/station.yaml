format: 1
title: Demopolis lift bridge
about: >
  An unattended lift bridge over the Black Warrior River, Alabama. It rests in the air for the
  tows, and each train lowers it for itself from two miles away.

drawing: |2
                     nav-tower ~~~~~~~~~~ "upstream"
                           nav ~~~~~~~~~~ nav-2
                               ~~~~~~~~~~
  north -|-NA-|-AN>--NX---HN>-====span====-5T-<HS---SX--<AS-|-SA-|- south
                               ~~~~~~~~~~
              call-n     nav-3 ~~~~~~~~~~ nav-4     call-s
                          beam ~~~~~~~~~~ "downstream"

track: {speed: 15mph}
lengths: {north: 100ft, NA: 200ft, NX: 10360ft, 5T: 500ft, SX: 7200ft, SA: 200ft, south: 100ft}
trains: {length: 900ft, engine-length: 55ft, acceleration: 0.25m/s, braking: 0.4m/s}
working: {release: whole, time-release: 2m}
power: battery

devices:
  north: {speed: 15mph}
  south: {speed: 10mph}
  NA, SA: {direction-sensing: yes}
  NX, SX: {detected: no}
  5T: {loss-of-shunt: 5s}
  AN, AS: {kind: distant, fixed: yes}
  span:
    type: lift
    time: 75s
    supply: mains
    hand-engine: yes
    engine-time: 4m
    clearance-seated: 12ft
    clearance-raised: 52ft
  control:
    kind: span-control
    span: span
    approaches:
      HN: {circuit: NA, button: call-n}
      HS: {circuit: SA, button: call-s}
    beam: beam
    lower-button: mw-lower
    raise-button: mw-raise
    warning: 6m
    patience: 6m
  call-n, call-s, mw-lower, mw-raise: {kind: button}
  beam: {kind: beam, height: 40in}
  boat-lamp: {kind: light, label: Beam indicator, shows: {white: beam is broken}}
  nav:
    kind: light
    label: Navigation lights
    shows:
      red-flashing: span is not raised or control is down or control is pending
      yellow-flashing: control is warning
      green: otherwise
  nav-2, nav-3, nav-4: {kind: light, repeats: nav}
  nav-tower: {kind: light, repeats: nav}
  siren: {kind: sounder, when: control is warning or control is pending}
  tone: {kind: sounder, label: Dispatcher's line, when: mains is off}
  river:
    kind: waterway
    span: span
    sides: {upstream: nav, downstream: nav}
    vessel: {length: 400ft, speed: 5mph, height: 30ft}
    limits: {tallest: 30ft, longest: 600ft, slowest: 4mph, highest-water: 8ft}
    flood: {stage: 6ft, from: upstream, stop-mark: 1200ft, light: nav-tower}
  mains, battery: {kind: supply}

panel: {style: automatic}
start: 08:00
timetable:
  - {at: "08:00:10", train: Freight-S, from: north}
  - {at: "15:20", train: Freight-N, from: south}
  - {at: "11:40", train: Local, from: north, length: 400ft, days: [mon, wed, fri]}
  - {at: "08:00:30", vessel: Tow-down, from: upstream, every: 6h, until: "07:00"}
  - {at: "09:15", vessel: Tow-up, from: downstream, speed: 4mph, every: 6h, until: "07:00"}
  - {at: "08:04:50", vessel: Launch, from: downstream, length: 25ft, speed: 9mph, height: 8ft,
     every: 2h, until: "19:00"}
  - {at: "10:30", vessel: Cruiser, from: upstream, length: 45ft, speed: 10mph, height: 18ft,
     every: 4h, until: "19:00"}
