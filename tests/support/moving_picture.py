"""The README's moving picture. To make it again: python -m tests.support.moving_picture

It is the real console, worked by the keys that its own hints name.
"""

import asyncio
import re
from itertools import accumulate

from tests.support.console import console
from tests.support.pictures import IMAGES, screen_rows
from tui.panel.appearance import BACKGROUND
from tui.panel.svg import document, row_markup

SIZE = (100, 33)
MOVING, KEY = 0.25, 1.0  # seconds for which a frame stands


async def frames():
    """Each is the screen's rows, and how long it stands. Also gives the one for a still picture."""
    found, still = [], 0
    async with console("falsterbo", "traffic on; wait 6s", SIZE) as user:
        while user.shift.state().get("Ship-1") != "gone":
            assert len(found) < 200 and not user.shift.accidents, user.text()
            view = user.link.view
            if advice := re.search(r"press (.*)\.", user.text(user.screen.notice)):
                for key in advice[1].lower().split():
                    found.append((screen_rows(user.app), KEY))
                    await user.press(key)
            elif view["trains"] or view["vessels"]:
                found.append((screen_rows(user.app), MOVING))
                await user.wait(4 if view["trains"] else 8)
            else:
                await user.press("n")
            if any(vessel["bow"] < 20 for vessel in view["vessels"].values()):
                still = len(found) - 1
        assert user.state("F-1") == "gone"
    return found, still


def animated(found, still):
    """Each distinct row is written once, with the times at which it shows."""
    *starts, length = accumulate((seconds for _, seconds in found), initial=0)
    shown_in = {}
    for index, (rows, _) in enumerate(found):
        for y, row in enumerate(rows):
            shown_in.setdefault(row_markup(row, y, BACKGROUND), set()).add(index)
    groups = []
    for markup, shown in shown_in.items():
        turns = [i for i in range(len(found)) if not i or (i in shown) != (i - 1 in shown)]
        values = ";".join("inline" if i in shown else "none" for i in turns)
        times = ";".join(f"{starts[i] / length:.4f}" for i in turns)
        animate = (
            f'<animate attributeName="display" values="{values}" keyTimes="{times}" '
            f'calcMode="discrete" dur="{length:g}s" repeatCount="indefinite"/>'
        )
        display = "inline" if still in shown else "none"
        groups.append(f'<g display="{display}">{animate if turns[1:] else ""}{markup}</g>')
    return document(*SIZE, BACKGROUND, "A train and a ship pass Falsterbo", groups)


if __name__ == "__main__":
    (IMAGES / "passing.svg").write_text(animated(*asyncio.run(frames())), encoding="utf-8")
