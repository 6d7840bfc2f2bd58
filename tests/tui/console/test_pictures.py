"""Whole screens. After a wanted change, run `pytest --snapshot-update` and look at each."""

import pytest

from tests.support.console import Sitting, press
from tui.panel.appearance import Appearance

SHIP = "traffic on; auto on; wait until span is raised; wait 22s; auto off"
SCENES = {
    "falsterbo-route": (
        "falsterbo",
        "traffic on; wait 20s",
        (80, 24),
        ["r", "enter"],
        Appearance(),
    ),
    "falsterbo-ship": ("falsterbo", SHIP, (160, 45), [*"lllllll", "w"], Appearance()),
    "wayside-ascii": (
        "wayside",
        "traffic on; wait 20s",
        (80, 24),
        [*"156:r"],
        Appearance(ascii=True),
    ),
    "santiago": ("santiago", "traffic on; wait 1m; fail 1", (160, 45), [*"12C"], Appearance()),
    "demopolis": ("demopolis", "traffic on; wait 2m", (80, 24), [], Appearance()),
}


@pytest.mark.parametrize("scene", SCENES)
def test_picture(scene, snap_compare, monkeypatch):
    monkeypatch.delenv("NO_COLOR", raising=False)
    station, script, size, keys, appearance = SCENES[scene]

    async def sit_down(pilot):
        await press(pilot)
        await press(pilot, *keys)

    app = Sitting(station, script, appearance=appearance).app
    assert snap_compare(app, terminal_size=size, run_before=sit_down)
