format: 1
title: Malmö passenger terminal, 1925
about: >
  Twelve platform tracks, a throat of four ladders and a power frame of 74 levers.
  Every movement is signalled: trains by colour lights, shunting by dwarfs.

drawing: |2
    "train shed"                                                                                                  shops ----TG--------D46>G>-------
                                                                                                                                                   \
  [------(I)-------R1>------D1>P1>---                                                                         "carriage sidings"                    \
                                     \                                                                        -40c!-<D53---C1-----]                  \
  [------(II)------R2>------D2>P2>--14+--                                                                    /                           <D27-M7-D37>-+56|57a+--------<D41<C--TC--- freight
                                         \      [-vans--D52>--31b!--                                     -41+--40b!-<D54---C2-----]     /                   /
  [------(III)-----R3>------D3>P3>---     \                         \                 "middle roads"    /                              /       @chord ---|--
                                     \     \                         \                                 /                              /
  [------(IV)------R4>------D4>P4>--15+--   -|-21a+--------------|----+31a--|---+30b--<D21-M1-D31>-40a+---|--------------+48b-|-49a+--         @chord ------
                                         \         \                           /                                        /           \                       \
  [------(V)-------R5>------D5>P5>---     ---|---21b*22a---------|---------29b*30a----<D22-M2-D32>------------------47b*48a---|---49b*50a--<D28-M8-D38>---57b+-<D42-NB-UB><B--TB--- trelleborg
                                     \               \                       /                                        /               \
  [------(VI)------R6>------D6>P6>--16+------|-----22b*23a-------|-------28b*29a------<D23-M3-D33>----------------46b*47a-----|-----50b*51a---------<D43-------NU------UA>----TU--> arlov
                                                       \                   /                                        /                   \
  [------(VII)-----R7>------D7>P7>--17+------|-------23b*24a-----|-----27b*28a--------<D24-M4-D34>--------------45b*46a-------|-------51b*52a-------|----------NA---------<A--TA--< arlov
                                     /                   \               /                                        /                       \
      [--(VIII)----R8>------D8>P8>---     ---|---------24b*25a---|---26b*27a----------<D25-M5-D35>------------44b*45a---------|---------52b*53a-----<D44-------NE------UE><E--TE--- ostervarn-n
                                         /                 \           /                                        /                           \
      [--(IX)------R9>------D9>P9>--18+--   -|---20a+---|---+25b-|-26a+---------------<D26-M6-D36>-42a+--|--44a+---|--54a+----|--------------+53b---<D45-------NF------UF><F--TF--- ostervarn-s
                                     /     /       /                                                   \                  \
      [--(X)------R10>----D10>P10>---     /       /                                                     \                  -54b!--55+----<D57----L1------]        "signal bridge"
                                         /       /                                                       \                           \
      [--(XI)-----R11>----D11>P11>--19+--       /                                                         \                           ---<D58----L2------] "engine shed"
                                     /         /                                                           \
      [--(XII)----R12>----D12>P12>---         /                                                             -43+--42b!-<D55---C3----------------] "carriage sidings"
                                             /                                                                  \
          [---dock------------D51>--20b!-----                                                                    -42c!-<D56---C4----------------]

track: {circuits: all, scale: 4m, speed: 40km/h, shunt-speed: 25km/h}
lengths:
  I: 320m
  II: 320m
  III: 320m
  IV: 320m
  V: 320m
  VI: 320m
  VII: 320m
  VIII: 240m
  IX: 240m
  X: 240m
  XI: 240m
  XII: 240m
  M1: 160m
  M2: 160m
  M3: 160m
  M4: 160m
  M5: 160m
  M6: 160m
  M7: 60m
  M8: 60m
  NA: 80m
  NB: 230m
  NE: 230m
  NF: 230m
  NU: 230m
  TA: 900m
  TB: 900m
  TE: 900m
  TF: 900m
  TU: 900m
  TC: 600m
  TG: 600m
  C1: 260m
  C2: 260m
  C3: 260m
  C4: 260m
  L1: 80m
  L2: 80m
  dock: 160m
  vans: 160m
trains: {length: 150m, engine-length: 18m}
working: {release: sectional, flank: [train], time-release: 60s, shunt-time-release: 20s, other-ways: no}
power: mains
supplies: {points: battery, detection: battery}

devices:
  mains: {kind: supply}
  battery: {kind: supply, charged-by: mains, lasts: 8h, warning: 1h}
  arlov, trelleborg: {speed: 70km/h}
  ostervarn-n, ostervarn-s: {speed: 60km/h}
  freight, shops: {speed: 40km/h, shunt: yes}
  C1, C2, C3, C4, L1, L2, dock, vans: {siding: yes}
  D*: {kind: dwarf}
  # Home signals: two greens lead to the long tracks.
  A, B, C: {two-greens: [I, II, III, IV, V, VI, VII]}
  E, F: {to: [X, XI, XII]}
  # Inner starters at the platforms, and outer ones on the signal bridge.
  P1, P2, P3, P4, P5, P6, P7, P8, P9, P10: {to: [arlov, trelleborg], two-greens: trelleborg}
  P11, P12: {to: [ostervarn-n, ostervarn-s]}
  UA, UB, UE, UF: {intermediate: yes}
  R1: {kind: repeater, of: P1}
  R2: {kind: repeater, of: P2}
  R3: {kind: repeater, of: P3}
  R4: {kind: repeater, of: P4}
  R5: {kind: repeater, of: P5}
  R6: {kind: repeater, of: P6}
  R7: {kind: repeater, of: P7}
  R8: {kind: repeater, of: P8}
  R9: {kind: repeater, of: P9}
  R10: {kind: repeater, of: P10}
  R11: {kind: repeater, of: P11}
  R12: {kind: repeater, of: P12}

levers:
  1: {label: I, outward: [P1, UA, UB], inward: D1}
  2: {label: II, outward: [P2, UA, UB], inward: D2}
  3: {label: III, outward: [P3, UA, UB], inward: D3}
  4: {label: IV, outward: [P4, UA, UB], inward: D4}
  5: {label: V, outward: [P5, UA, UB], inward: D5}
  6: {label: VI, outward: [P6, UA, UB], inward: D6}
  7: {label: VII, outward: [P7, UA, UB], inward: D7}
  8: {label: VIII, outward: [P8, UA, UB], inward: D8}
  9: {label: IX, outward: [P9, UA, UB], inward: D9}
  10: {label: X, outward: [P10, UA, UB], inward: D10}
  11: {label: XI, outward: [P11, UE, UF], inward: D11}
  12: {label: XII, outward: [P12, UE, UF], inward: D12}
  13: spare
  14: {label: Tracks I and II, works: 14}
  15: {label: Tracks III and IV, works: 15}
  16: {label: Tracks V and VI, works: 16}
  17: {label: Tracks VII and VIII, works: 17}
  18: {label: Tracks IX and X, works: 18}
  19: {label: Tracks XI and XII, works: 19}
  20: {label: Dock, works: 20a}
  21: {label: First ladder 1-2, works: 21a}
  22: {label: First ladder 2-3, works: 22a}
  23: {label: First ladder 3-4, works: 23a}
  24: {label: First ladder 4-5, works: 24a}
  25: {label: First ladder 5-6, works: 25a}
  26: {label: Second ladder 5-6, works: 26a}
  27: {label: Second ladder 4-5, works: 27a}
  28: {label: Second ladder 3-4, works: 28a}
  29: {label: Second ladder 2-3, works: 29a}
  30: {label: Second ladder 1-2, works: 30a}
  31: {label: Vans, works: 31a}
  32: spare
  33: {label: Middle road 1, inward: D21, outward: D31}
  34: {label: Middle road 2, inward: D22, outward: D32}
  35: {label: Middle road 3, inward: D23, outward: D33}
  36: {label: Middle road 4, inward: D24, outward: D34}
  37: {label: Middle road 5, inward: D25, outward: D35}
  38: {label: Middle road 6, inward: D26, outward: D36}
  39: spare
  40: {label: North sidings, works: 40a}
  41: {label: Sidings C1 and C2, works: 41}
  42: {label: South sidings, works: 42a}
  43: {label: Sidings C3 and C4, works: 43}
  44: {label: Third ladder 5-6, works: 44a}
  45: {label: Third ladder 4-5, works: 45a}
  46: {label: Third ladder 3-4, works: 46a}
  47: {label: Third ladder 2-3, works: 47a}
  48: {label: Third ladder 1-2, works: 48a}
  49: {label: Fourth ladder 1-2, works: 49a}
  50: {label: Fourth ladder 2-3, works: 50a}
  51: {label: Fourth ladder 3-4, works: 51a}
  52: {label: Fourth ladder 4-5, works: 52a}
  53: {label: Fourth ladder 5-6, works: 53a}
  54: {label: Engine shed, works: 54a}
  55: {label: Shed roads L1 and L2, works: 55}
  56: {label: Shops, works: 56}
  57: {label: Chord, works: 57a}
  58: spare
  59: {label: From the dock, outward: D51}
  60: {label: From the vans, outward: D52}
  61: {label: From C1 or C2, inward: [D53, D54]}
  62: {label: From C3 or C4, inward: [D55, D56]}
  63: {label: From L1 or L2, inward: [D57, D58]}
  64: {label: Freight lead, inward: D27, outward: D37}
  65: {label: Trelleborg lead, inward: D28, outward: D38}
  66: {label: From the shops, inward: G, outward: D46}
  67: {label: From freight, inward: C, outward: D41}
  68: {label: From Trelleborg, inward: B, outward: D42}
  69: {label: From Arlöv, inward: A}
  70: {label: From the Arlöv neck, inward: D43}
  71: {label: From Östervärn north, inward: E, outward: D44}
  72: {label: From Östervärn south, inward: F, outward: D45}
  73: spare
  74: spare

panel: {style: power-frame, track-lamps: occupied}

start: "05:00"
timetable:
  # Trains that have stood overnight.
  - {at: "05:00", train: First-Lund, from: VI, depart: "05:03", to: arlov}
  - {at: "05:00", train: First-Trelleborg, from: I, depart: "05:06", to: trelleborg}
  - {at: "05:00", train: First-Simrishamn, from: XI, length: 90m, depart: "05:10", to: ostervarn-n}

  # Local trains, which turn back in the platform.
  - {at: "05:01", train: Lund-in, from: arlov, every: 30m, until: "23:31",
     call: [VII, VIII, VI, IX], arrive: +4m, depart: +17m, as: Lund-out, to: arlov}
  - {at: "05:42", train: Eslov-in, from: arlov, every: 1h, until: "22:42", length: 120m,
     call: [IX, X, VIII], arrive: +4m, depart: +28m, as: Eslov-out, to: arlov}
  - {at: "05:20", train: Trelleborg-in, from: trelleborg, every: 1h, until: "22:20", length: 120m,
     call: [I, II], arrive: +4m, depart: +20m, as: Trelleborg-out, to: trelleborg}
  - {at: "05:25", train: Simrishamn-in, from: ostervarn-s, every: 1h, until: "22:25", length: 90m,
     call: [XI, XII], arrive: +4m, depart: +20m, as: Simrishamn-out, to: ostervarn-n}
  - {at: "05:55", train: Genarp-in, from: ostervarn-s, every: 2h, until: "21:55", length: 60m,
     call: [XII, XI], arrive: +4m, depart: +20m, as: Genarp-out, to: ostervarn-n}

  # The morning rush. Some trains go straight back; two are put away until the evening.
  - {at: "06:36", train: Rush-in, from: arlov, every: 15m, until: "08:21",
     call: [VIII, X, IX, VII], arrive: +4m, depart: +16m, as: Rush-out, to: arlov}
  - {at: "06:50", train: Workmen-in, from: trelleborg, every: 1h, until: "07:50",
     call: [II, I], arrive: +4m, depart: +14m, as: Workmen-out, to: trelleborg}
  - {at: "07:05", train: School-in, from: ostervarn-s, length: 90m,
     moves: [{to: X, arrive: +4m, dwell: 3m}, {shunt: C3}]}
  - {at: "07:35", train: Market-in, from: ostervarn-n, length: 90m,
     moves: [{to: XII, arrive: +4m, dwell: 3m}, {shunt: C4}]}
  - {at: "16:08", train: School-out, from: C3, length: 90m,
     moves: [{shunt: XI, depart: "16:20"}, {to: ostervarn-s}]}
  - {at: "17:02", train: Market-out, from: C4, length: 90m,
     moves: [{shunt: XII, depart: "17:12"}, {to: ostervarn-s}]}
  - {at: "16:21", train: Evening-in, from: arlov, every: 30m, until: "17:51",
     call: [VIII, X, IX], arrive: +4m, depart: +16m, as: Evening-out, to: arlov}

  # Gothenburg expresses go to the carriage sidings between turns.
  - at: "06:12"
    train: Gothenburg-in
    from: arlov
    length: 200m
    every: 2h
    until: "20:12"
    moves:
      - {to: [V, VI], arrive: +4m, dwell: 10m}
      - {shunt: C1, depart: +62m}
      - {shunt: [V, VI], depart: +76m, as: Gothenburg-out}
      - {to: arlov}

  # The engine for the return journey draws the coaches off, which frees the one that brought them.
  - at: "09:09"
    train: Stockholm-in
    from: arlov
    length: 200m
    every: 4h
    until: "21:09"
    moves:
      - {to: IV, arrive: +4m, dwell: 2m, then: uncouple, depart: +30m}
      - {shunt: L2, then: stable}
  - at: "09:22"
    train: Stockholm-engine
    from: L1
    length: 18m
    every: 4h
    until: "21:22"
    moves:
      - {shunt: IV, then: couple}
      - {shunt: C2, depart: +88m}
      - {shunt: IV, depart: +102m, as: Stockholm-out}
      - {to: arlov}

  # Boat trains between the continent and the north reverse here.
  - {at: "08:46", train: Berlin-in, from: trelleborg, every: 4h, until: "20:46", length: 200m,
     call: [III, II], arrive: +4m, depart: +11m, as: Oslo-out, to: arlov}
  - {at: "09:52", train: Oslo-in, from: arlov, every: 4h, until: "21:52", length: 200m,
     call: [III, II], arrive: +4m, depart: +13m, as: Berlin-out, to: trelleborg}

  # Goods trains take the chord, clear of the platforms.
  - {at: "05:28", train: Ferry-goods, from: trelleborg, every: 2h, until: "21:28", to: freight}
  - {at: "06:28", train: Export-goods, from: freight, every: 2h, until: "22:28", to: trelleborg}
  - {at: "09:45", train: Repaired, from: shops, every: 4h, until: "17:45", length: 60m, to: freight}
  - {at: "10:45", train: Cripples, from: freight, every: 4h, until: "18:45", length: 60m, to: shops}

  # Mail vans come as a train, and go back on the dwarfs alone.
  - {at: "10:02", train: Mail, from: freight, every: 4h, until: "22:02", length: 80m,
     moves: [{to: [X, IX], arrive: +4m, dwell: 8m}, {shunt: freight}]}
