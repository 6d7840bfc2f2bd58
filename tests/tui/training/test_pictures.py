"""Whole screens. After a wanted change, run `pytest --snapshot-update` and look at each."""

import pytest

from tests.tui.training.trainee import Trainee, lesson

SLOPPY = ["enter", "7", "1", "n", "i", "6", "n", "enter"]
# The lesson, the keys, and the screen to which they lead.
SCENES = {
    "briefing": ("01", [], "ExerciseScreen"),
    "task": ("02", ["enter", "8"], "TrainingScreen"),
    "debrief": ("01", SLOPPY, "DebriefScreen"),
    "timeline": ("01", [*SLOPPY, "down", "enter"], "ReplayScreen"),
}


@pytest.mark.parametrize("scene", SCENES)
def test_training_picture(scene, snap_compare, monkeypatch):
    monkeypatch.delenv("NO_COLOR", raising=False)
    name, keys, screen = SCENES[scene]
    ada = Trainee(lesson(name))

    async def sit_down(pilot):
        ada.pilot = pilot
        await ada.until_screen("ExerciseScreen")
        await ada.press(*keys)
        await ada.until_screen(screen)

    assert snap_compare(ada.app, terminal_size=(80, 24), run_before=sit_down)
