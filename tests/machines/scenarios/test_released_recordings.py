"""Recordings that version 0.1 made, each beside what its `replay --log` printed.

Whole logs are compared, because two different histories often end in the same state. If one
differs, mend the program. A log may change only where it told a wrong result, and
docs/upgrading.md must then explain the difference. The recordings are never edited.
"""

from pathlib import Path

import pytest

from stations.catalogue import library_paths
from tests.support.command import leverframe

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
