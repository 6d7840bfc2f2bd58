"""What version 0.1 offered to programs, scripts and station files is still there."""

from pathlib import Path

import pytest

from machines import Shift
from machines.shift import operator_commands, outside_commands, script_commands
from machines.training.attempt import Attempt
from machines.training.lesson import load_lesson
from stations.reading.declarations import AFTER_A_NAME, RESERVED
from stations.warnings import find_warnings
from tests.support.plants import drawn, work
from tests.support.surface import surface

RELEASED = Path(__file__).parent / "fixtures" / "released" / "surface.txt"
VERBS = {*operator_commands.VERBS, *outside_commands.VERBS, *script_commands.VERBS}
FREE_WORDS = sorted({*VERBS, *AFTER_A_NAME, "next", "via", "facing", "to"} - RESERVED)
FREE_WORDS = [word for word in FREE_WORDS if word not in ("is", "and", "or")]
OPEN_END = "drawing: |2\n  west -AT-A>-T-<S--(P)<V]\n"
PLAIN_LINE = "drawing: |2\n  west -AT-A>-T-<B-BT- east\n"


def test_no_name_argument_flag_key_or_column_has_gone(tmp_path):
    assert sorted(set(RELEASED.read_text("utf-8").splitlines()) - surface(tmp_path)) == []


def test_no_more_words_are_kept_from_stations():
    assert len(RESERVED) == 24


@pytest.mark.parametrize("word", FREE_WORDS)
def test_a_signal_a_line_a_track_or_a_train_may_bear_a_command_s_word(word):
    for names in ("? east T T1", "A ? T T1", "A east ? T1", "A east T ?"):
        signal, line, track, train = names.replace("?", word).split()
        work(
            drawn(f"drawing: |2\n  west -AT-{signal}>-{track}-|-BT- {line}"),
            f"""fail {track} occupied; refused {signal} clear; repair {track}; wait 5s
            {signal} clear; cancel {signal}; wait 5s; route {signal} {line}
            train {train} from west length 50 m; train {train} hold; train {train} go
            wait until {train} is gone; expect {signal} is stop and {track} is clear""",
        )


def test_a_lesson_s_frame_is_tidied_where_a_device_is_called_throw(tmp_path):
    (tmp_path / "station.yaml").write_text(
        "format: 1\ndrawing: |2\n  west -AT-A>-throw-|-BT- east\npanel: {style: mechanical}\n"
    )
    (tmp_path / "lesson.yaml").write_text(
        """format: 1
station: station.yaml
title: Again
briefing: A train has just passed.
setup: [A clear, train T1 from west, wait until T1 is gone]
tasks: [{say: Clear A., done: A is clear, solution: [A clear]}]
"""
    )
    attempt = Attempt(load_lesson(tmp_path / "lesson.yaml"))
    assert attempt.shift.execute("state").details["levers"] == {"1": "stop"}


@pytest.mark.parametrize(
    "text, routes",
    [
        ("drawing: |2\n  west -AT-A>--(P)--<V--]\ndevices: {P: {detected: no}}", {"V-west"}),
        (OPEN_END + "devices: {A-P: {kind: button}}", {"S-west", "V-S"}),
        (
            "drawing: |2\n  west -AT-A>--- east\n"
            "routes: {down: {entry: A, exit: east, sections: [AT]}}",
            {"down"},
        ),
    ],
)
def test_a_route_that_0_1_did_not_have_never_keeps_a_file_from_opening(text, routes):
    assert set(drawn(text).routes) == routes


@pytest.mark.parametrize(
    "text, added, written",
    [
        (OPEN_END + "routes: {V-S: {conflicts: []}}", "A-P", "V-S"),
        (
            PLAIN_LINE + "routes: {down: {entry: A, exit: east}, B-west: {conflicts: [down]}}",
            "A-east",
            "B-west",
        ),
    ],
)
def test_written_conflicts_hold_against_a_route_that_0_1_did_not_have(text, added, written):
    station = drawn(text)
    work(Shift(station), f"route {added}; refused route {written}")
    assert not any("leaves out" in each.cause for each in find_warnings(station))
