"""A trainee at the keys, on a clock that moves only when a test says so."""

from contextlib import asynccontextmanager
from functools import partial

from machines.training.lesson import find_lesson, load_lesson
from tests.support.console import Wall, press, screen_text
from tui.console.app import Leverframe
from tui.console.settings import Settings
from tui.training.assignment import Assignment
from tui.training.exercise_flow import ExerciseScreen
from tui.training.exercise_link import UnkeptLink, take


def lesson(name):
    return Assignment.of_lesson(load_lesson(find_lesson(name)))


class Trainee:
    """With `hosted`, the exercise runs in a real host, on the real clock."""

    def __init__(self, work, hosted=False, **settings):
        self.wall, settings = Wall(), Settings(**settings)
        link = partial(UnkeptLink, "Ada", wall=self.wall)
        if hosted:
            link = partial(take, "Ada", confined=settings.confined, fork=True)
        self.app = Leverframe(settings, lambda: ExerciseScreen(settings, link(work), link))
        self.pilot = None

    async def press(self, *keys):
        for key in keys:
            await press(self.pilot, key)

    async def wait(self, seconds):
        self.wall.seconds += seconds
        link = self.app.screen.link
        link.receive(link.pacer.update())
        await press(self.pilot)

    async def until_screen(self, name):
        for _ in range(3000):
            if type(self.app.screen).__name__ == name:
                break
            await self.pilot.pause(0.02)
        assert type(self.app.screen).__name__ == name
        await press(self.pilot)

    async def until(self, words):
        for _ in range(3000):
            if words in self.text:
                break
            await self.pilot.pause(0.02)
        assert words in self.text

    @property
    def text(self):
        return " ".join(screen_text(self.app).split())


@asynccontextmanager
async def trainee(work, size=(80, 24), **settings):
    person = Trainee(work, **settings)
    async with person.app.run_test(size=size) as person.pilot:
        await press(person.pilot)
        yield person
