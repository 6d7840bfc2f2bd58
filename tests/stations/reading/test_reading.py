"""Drawings become track, and bad files get all their errors with a place and a fix."""

import pytest

from stations import InputError, load_station
from stations.warnings import find_warnings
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


DEAD_END = "drawing: |\n  west --A>-T-|-U--|--(I)-]\ndevices: {U: {detected: no}}\n"


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (DEAD_END + "routes: {A-I: {sections: [T, U, I]}}", "5:26: 'U' has no track circuit"),
        (DEAD_END + "routes: {A-I: {overlap: U}}", "5:25: 'U' has no track circuit"),
        (DEAD_END.replace("{U:", "{A: {automatic: U is clear}, U:"), "U is never 'clear'"),
        (DEAD_END + "routes: {way in: {entry: A, exit: I}}", "'way in' cannot be an id"),
        (DEAD_END + "routes: {A/lamp: {entry: A, exit: I}}", "'A/lamp' cannot be an id"),
        (
            "drawing: |\n  w --T-- e\ntimetable: [{at: '08:01', train: X, from: T}]",
            "X cannot come from 'T'",
        ),
        (
            "drawing: |\n  w --==span==-- e\ndevices: {span: {engine-time: 0s}}",
            "4:31: 'engine-time' must be more than zero",
        ),
    ],
)
def test_what_could_not_run_is_refused_when_it_is_read(text, said):
    (problem,) = problems(text)
    assert said in problem


def test_a_written_route_of_one_section_over_undetected_track_is_only_warned_of():
    (doubt,) = find_warnings(drawn(DEAD_END + "routes: {A-I: {sections: I}}"))
    assert doubt.cause == "route A-I differs from the derived table: sections leaves out T"
