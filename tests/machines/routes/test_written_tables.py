"""A control table that the file overrides or writes out is the one that the plant obeys."""

from tests.machines.routes.tracks import DOUBLE, LADDER, track
from tests.support.command import leverframe
from tests.support.plants import work

WRITTEN = """
routes:
  In: {entry: A, exit: P2, points: {1: reverse, 2: normal}, sections: [T1, T2, P2]}
  Out: {entry: S2, exit: west, points: {1: reverse, 2: normal}}
"""
NO_T2 = "routes: {A-P2: {sections: [T1, P2]}}"


def differences(station):
    return [problem.cause.partition("derived table: ")[2] for problem in station.warnings]


def test_a_table_written_out_in_full_has_only_its_own_routes():
    station = track(LADDER, WRITTEN, derive_routes="no")
    assert list(station.routes) == ["In", "Out"]
    assert not station.warnings
    script = """
        refused route A P1; route In; refused route Out; train T from west
        wait until In is free and T is stopped; train T reverse; S2 clear; wait until T is gone
    """
    work(station, script)


def test_a_route_can_be_left_out():
    station = track(LADDER, "routes: {A-P3: {omit: yes}}")
    work(station, "refused route A P3; 1 reverse; 2 reverse; wait 5s; refused A clear")


def test_an_added_flank_point_is_set_and_locked():
    station = track(LADDER, "routes: {A-P1: {flank: {2: reverse}}}")
    assert differences(station) == ["flank adds 2 reverse"]
    work(station, "refused A clear; route A P1; wait until A is clear; refused 2 normal")


def test_an_added_overlap_is_proved():
    station = track(LADDER, "routes: {A-P1: {overlap: [P2]}}")
    assert differences(station) == ["overlap adds P2"]
    work(station, "occupy P2; refused A clear; vacate P2; A clear")


def test_an_added_conflict_keeps_parallel_routes_apart():
    more = """
routes:
  U-up-out: {conflicts: [U-down-out, C-up-out, D-down-out]}
  D-down-out: {conflicts: [U-down-out, Y-down-out, U-up-out]}
"""
    station = track(DOUBLE, more)
    assert differences(station) == ["conflicts adds D-down-out", "conflicts adds U-up-out"]
    script = """
        U clear; refused D clear; train T from up; wait until T1 is occupied; refused D clear
        wait until U-up-out is free; D clear; refused U clear
    """
    work(station, script)


def test_a_section_left_out_is_reported_and_really_not_proved():
    station = track(LADDER, NO_T2)
    assert differences(station) == ["sections leaves out T2"]
    work(station, "occupy T2; route A P2; wait until A is clear")


def test_several_differences_in_a_column_are_listed_together():
    station = track(LADDER, "routes: {A-P2: {sections: [P2, P1]}}")
    assert differences(station) == ["sections leaves out T1, T2; adds P1"]


def test_check_names_the_line_where_the_table_differs(tmp_path):
    source = track(LADDER, NO_T2).source
    (path := tmp_path / "station.yaml").write_text(source)
    line = source.splitlines().index(NO_T2) + 1
    result = leverframe("check", path)
    said = result.stdout + result.stderr
    assert f"station.yaml:{line}:" in said
    assert "route A-P2 differs from the derived table: sections leaves out T2" in said
