"""Recordings that version 0.1 made, each beside what its `replay --log` printed.

Whole logs are compared, because two different histories often end in the same state. If one
differs, mend the program. A log may change only where it told a wrong result, and
docs/upgrading.md must then explain the difference. The recordings are never edited.
"""

from pathlib import Path

import pytest

from machines import replay
from machines.scenarios.recording_reader import Recording
from machines.scenarios.resuming import resume
from machines.scenarios.timeline import Timeline
from stations.catalogue import library_paths
from tests.support.command import leverframe
from tui.review.reports import log_line

RELEASED = Path(__file__).parents[2] / "fixtures" / "released"
RECORDINGS = sorted(RELEASED.glob("*.yaml"))


def test_there_is_one_for_each_station_of_that_version():
    assert len(RECORDINGS) == 7
    assert {path.stem for path in RECORDINGS} <= set(library_paths())


@pytest.mark.parametrize("recording", RECORDINGS, ids=lambda path: path.stem)
def test_the_whole_log_is_as_it_was(recording):
    done = leverframe("replay", "--log", recording, encoding="utf-8")
    assert done.stdout.splitlines() == recording.with_suffix(".log").read_text("utf-8").splitlines()
    assert done.returncode == 0


@pytest.mark.parametrize("name", ["falsterbo", "malmo"])
def test_a_stored_recording_of_format_2_keeps_its_log_and_every_checkpoint_works(name):
    """These files are never made again: they stand for what users have on their disks."""
    recording = Recording(RELEASED.with_name("format-2") / f"{name}.yaml")
    wanted = (RELEASED / f"{name}.log").read_text("utf-8").splitlines()[:-2]
    assert list(map(log_line, recording.log())) == wanted
    assert replay(recording).passed
    timeline = Timeline(recording)
    assert len(list(timeline.check())) > 3
    assert (timeline.failure, recording.notices) == (None, [])
    shift = resume(recording.path).recorder.shift
    assert shift.execute("wait 1h").events
