"""Drawings become track, and bad files get all their errors with a place and a fix."""

import pytest

from stations import InputError, load_station
from tests.support.plants import drawn


def problems(text):
    with pytest.raises(InputError) as caught:
        drawn(text)
    return [str(problem) for problem in caught.value.problems]


def test_a_loop_gives_its_routes_with_nothing_written_by_hand():
    station = drawn(r"""
        drawing: |
                        /-<W2-(II)-E2>-\
          west ---A>--1+--<W1-(I)--E1>--+2--<B--- east
        track: {circuits: all}
    """)
    lies = {id: route.points for id, route in station.routes.items()}
    assert lies["A-E1"] == {"1": "normal"}
    assert lies["B-W2"] == {"2": "reverse"}
    assert len(lies) == 8
    assert "B-W1" in station.routes["A-E1"].conflicts
    assert "B-W2" not in station.routes["A-E1"].conflicts


def test_a_diamond_crosses_and_a_double_slip_also_turns():
    def exits(junction):
        station = drawn(rf"""
            drawing: |
              nw ---N>--\
              ww ---W>--{junction}---- e
                          \--- s
            track: {{circuits: all}}
        """)
        return sorted(route.exit for route in station.routes_from["W"])

    assert exits("-+") == ["e"]
    assert exits("5*") == ["e", "s"]


def test_lengths_scale_their_stretch():
    station = drawn("drawing: |\n  w --|--T--|-- e\nlengths: {T: 1000ft}")
    (stretch,) = (each for each in station.track.stretches if each.name == "T")
    assert sum(edge.length for edge in stretch.edges) == pytest.approx(304.8)


def test_a_circuit_that_names_itself_takes_options():
    text = "drawing: |\n  w --A>----- e\ntrack: {circuits: all}\ndevices: {AAT: {speed: 10m/s}}"
    assert drawn(text).devices["AAT"]["speed"] == 10


def test_every_error_is_listed_with_its_line_and_column():
    found = problems("""
        drawing: |
          west ---A>--T--1+---
        devices:
          A: {sigting: 10m}
          B: {kind: barier}
        working: {time-release: soon}
    """)
    expected = [
        ("3:19", "legs", "one leg and two"),
        ("3:22", "ends in the open", "buffer stop"),
        ("5:7", "unknown key 'sigting'", "Did you mean 'sighting'?"),
        ("6:13", "no kind of device 'barier'", "Did you mean 'barrier'?"),
        ("7:25", "not a duration", "90s"),
    ]
    assert len(found) == len(expected)
    for line, (place, cause, fix) in zip(found, expected, strict=True):
        assert line.startswith(f"station.yaml:{place}: ")
        assert cause in line
        assert fix in line


def test_an_unknown_station_suggests_a_known_one():
    with pytest.raises(InputError, match="Did you mean 'falsterbo'"):
        load_station("falsterbro")
