"""Watching a recording whose stored log is not what this version makes of its commands."""

import re
from pathlib import Path

from machines.scenarios import recording as recorders
from machines.scenarios.entries import entry_line
from machines.scenarios.recording_reader import Recording
from machines.scenarios.timeline import Timeline
from tests.machines.scenarios.test_stored_recordings import Made, edit
from tests.support.console import Wall, in_loop, screen_text
from tests.tui.review.test_watching import opened
from tui.console.settings import Settings
from tui.review.replay_link import ReplayLink
from tui.review.replay_screen import ReplayScreen


@in_loop
async def test_the_place_is_marked_and_play_goes_on_from_the_next_checkpoint(tmp_path, monkeypatch):
    monkeypatch.setattr(recorders, "SPACING", 40)
    made = Made(tmp_path)
    segments = list(Recording(made.path).segments())
    at, event, place, _ = segments[2].log[5]
    edit(Path(place.file), re.escape(entry_line(event)), entry_line(event._replace(text="odd")))
    link, settings = ReplayLink(Timeline(Recording(made.path)), True, Wall()), Settings()
    async with opened(lambda: ReplayScreen(link, settings), settings) as (app, keys):
        list(link.timeline.check())
        await keys("right", "left")
        assert "D" in screen_text(app, app.screen.timeline_bar)
        await keys("m", *"differs", "enter")
        assert link.timeline.moment == at and "'odd'" in app.screen.notice.message
        await keys("right")
        assert link.timeline.moment == segments[3].start.moment
        assert "Going on from the next checkpoint" in app.screen.notice.message
        await keys("end")
        assert link.timeline.shift.state() == made.shift.state()
