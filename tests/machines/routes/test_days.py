"""The timetables of the loop and the termini, and the examples on their pages of the manual."""

from pathlib import Path

import pytest

from tests.support.plants import work

PAGES = Path(__file__).parents[3] / "docs" / "stations"
TRAINS = {"wayside": 48, "la-coruna": 41, "santiago": 45}


@pytest.mark.parametrize("name", TRAINS)
def test_the_day_is_made_good_after_an_hour_with_nobody_in_the_cabin(name):
    shift = work(name, "traffic on; auto on; wait 23m; auto off; wait 1h; auto on; wait 15h")
    journeys = shift.field.traffic.punctuality.journeys
    assert [journey.as_booked for journey in journeys] == [True] * TRAINS[name]
    assert not shift.field.railway.trains


@pytest.mark.parametrize("name", TRAINS)
def test_the_examples_in_the_manual_work(name):
    blocks = (PAGES / f"{name}.md").read_text(encoding="utf-8").split("```")[1::2]
    script = "".join(block for block in blocks if "leverframe" not in block)
    shift = work(name, f"{script}\nwait 10m")
    assert "gone" in shift.state().values()
    assert not shift.field.railway.trains
