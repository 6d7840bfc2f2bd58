"""A console on a clock that moves only when a test says so."""

import asyncio
from contextlib import asynccontextmanager
from functools import wraps

from machines import Shift
from tests.support.plants import library
from tui.console.app import Leverframe
from tui.console.screens.console import ConsoleScreen
from tui.console.settings import Settings
from tui.host.pacer import Pacer
from tui.link.local import LocalLink


class Wall:
    """A wall clock to set by hand."""

    seconds = 0.0

    def __call__(self):
        return self.seconds


class Sitting:
    """An app on a shift, and a person at its keys."""

    def __init__(self, station, script="", **settings):
        self.shift = Shift(library(station) if isinstance(station, str) else station)
        for command in filter(str.strip, script.split(";")):
            reply = self.shift.execute(command)
            assert reply.ok, reply.reason
        self.wall, self.settings = Wall(), Settings(**settings)
        self.link = LocalLink(Pacer(self.shift, self.wall))
        self.app = Leverframe(self.settings, lambda: ConsoleScreen(self.link, self.settings))
        self.pilot = None

    @property
    def screen(self):
        return self.app.screen

    async def press(self, *keys):
        await press(self.pilot, *keys)

    async def command(self, text):
        await self.press(":", *text, "enter")

    async def wait(self, seconds):
        self.wall.seconds += seconds
        self.link.receive(self.link.pacer.update())
        await self.press()

    def text(self, widget=None):
        return screen_text(self.app, widget)

    def state(self, id):
        return self.shift.state()[id]


async def press(pilot, *keys):
    """All at once, as a slow link delivers them. `Pilot.press` would idle after each."""
    from textual.events import Key

    for key in keys:
        name = "space" if key == " " else key
        pilot.app.post_message(Key(name, key if len(key) == 1 else None))
    await pilot.pause()
    await pilot.pause()


def screen_text(app, widget=None):
    rows = [strip.text for strip in app.screen._compositor.render_strips()]
    if widget is not None:
        x, y, width, height = widget.region
        rows = [row[x : x + width] for row in rows[y : y + height]]
    return "\n".join(rows)


@asynccontextmanager
async def console(station, script="", size=(80, 24), **settings):
    sitting = Sitting(station, script, **settings)
    async with sitting.app.run_test(size=size) as sitting.pilot:
        await sitting.press()
        yield sitting


def in_loop(test):
    @wraps(test)
    def run(*arguments, **fixtures):
        asyncio.run(test(*arguments, **fixtures))

    return run
