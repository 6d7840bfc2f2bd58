from tests.support.plants import drawn, work

CROSSOVER = r"""
drawing: |2
  a --P>--TA--1a+---------|-- b
                 \
  c --Q>--TC------+1b-----|-- d
"""


def test_a_crossover_parts_the_tracks_that_it_joins():
    station = drawn(CROSSOVER)
    assert station.routes["P-d"].sections == ("TA", "TC")
    work(station, "route a b; route c d; expect P is clear and Q is clear")


def test_unnamed_sides_of_a_crossover_get_a_circuit_each():
    text = CROSSOVER.replace("TA", "--").replace("TC", "--") + "track: {circuits: all}"
    assert drawn(text).routes["P-d"].sections[:2] == ("1aT", "1bT")


def test_one_name_covers_both_sides_so_that_neither_is_left_undetected():
    station = drawn(CROSSOVER.replace("TC", "--"))
    assert station.routes["Q-d"].sections == ("TA",)


def test_flank_protection_does_not_reverse_a_crossover():
    station = drawn(r"""
        drawing: |2
          a --P>------------+1b-------|-- b
                           /
          c --Q>--------1a+--|--+2b---|-- d
                               /
          e --R>------------2a+-------|-- f
        track: {circuits: all}
        working: {flank: [train]}
        """)
    route = station.routes["R-d"]
    assert (route.flank, route.flank_signals) == ({}, ("Q",))
    work(station, "route e d; route a b; wait until R is clear and P is clear")


def test_a_flank_point_in_the_overlap_is_held_as_long_as_the_overlap():
    station = drawn(r"""
        drawing: |2
          a --P>--1+--|--(I)--Q>--+2--|-- b
                    \            /
                     --|-----|---
        track: {circuits: all}
        working: {flank: [train], overlap: 50m}
        """)
    assert station.routes["P-Q"].flank == station.routes["P-Q"].overlap_points == {"2": "normal"}
    work(
        station,
        "train T from a length 20m; route P Q; wait until P-Q is overlap; refused 2 reverse",
    )
