"""A trainee at the keys, on a clock that moves only when a test says so."""

from contextlib import asynccontextmanager
from functools import partial

from machines.training.attempt import Attempt
from machines.training.lesson import find_lesson, load_lesson
from tests.support.console import Wall, press, screen_text
from tui.console.app import Leverframe
from tui.console.settings import Settings
from tui.training.exercise_flow import ExerciseScreen


def lesson(name):
    return partial(Attempt, load_lesson(find_lesson(name)))


class Trainee:
    def __init__(self, make, **settings):
        self.wall, settings = Wall(), Settings(**settings)
        self.app = Leverframe(settings, lambda: ExerciseScreen(settings, make, "Ada", self.wall))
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

    @property
    def text(self):
        return " ".join(screen_text(self.app).split())


@asynccontextmanager
async def trainee(make, size=(80, 24), **settings):
    person = Trainee(make, **settings)
    async with person.app.run_test(size=size) as person.pilot:
        await press(person.pilot)
        yield person
