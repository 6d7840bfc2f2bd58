"""The manual's pictures. To make them again: python -m tests.support.pictures"""

import asyncio
from contextlib import ExitStack
from pathlib import Path

from rich.style import Style

from machines.views.plant import plant_view
from tests.benchmarks.processes import private_home
from tests.support.console import console
from tests.support.plants import work
from tests.tui.training.test_class import opened
from tests.tui.training.test_hosted import drill, give, seated
from tests.tui.training.trainee import lesson, trainee
from tui.console.boards.arrange import Arrangement
from tui.panel.appearance import Appearance
from tui.panel.cells import glyphs
from tui.panel.layout import least_size
from tui.panel.painter import Painter, compose, picture
from tui.panel.svg import to_svg
from tui.training.class_screen import ClassScreen

IMAGES = Path(__file__).parents[2] / "docs" / "images"
SHIP_AND_TRAIN = (
    "traffic on; auto on; wait until span is raising; train Railbus from mainland length 40m;"
    "wait until span is raised; wait 22s"
)
# For each station: the width, the rows for its boards, and the commands that lead to the moment.
MOMENTS = {
    "falsterbo": (
        104,
        9,
        "traffic on; barrier-a down; barrier-b down; wait 21s; lock unlock; wait 6s; span raise;"
        "wait until span is raised; S2 tie-up; S1 free; wait 159s",
    ),
    "demopolis": (
        104,
        10,
        "train Freight from north; wait 190s; vessel Tow from upstream; wait 160s",
    ),
    "henriksdal": (104, 8, "train Up from east; wait 38s"),
    "wayside": (104, 0, "train 12 from west; route A II; wait until A is clear; wait 50s"),
    "la-coruna": (132, 5, "train 12 from santiago; route A II; wait 45s"),
    "santiago": (132, 5, "traffic on; auto on; wait until A is clear; wait 40s"),
    "malmo": (
        192,
        0,
        "train 412 from arlov; route arlov IX; route II trelleborg; wait 95s",
    ),
}


def plan_rows(shift, appearance=None, width=0, height=0):
    return picture(
        Painter(shift.station, appearance or Appearance(), width, height), plant_view(shift)
    )


def board_rows(shift, appearance=None, width=160, room=10):
    boards = Arrangement(shift.station, appearance or Appearance(), width, room)
    cells = boards.paint(plant_view(shift))
    return [compose({}, boards.blank, cells, range(width), y, True) for y in range(boards.height)]


def screen_rows(app):
    def glyphs_of(text, style):
        fg, bg = (each.get_truecolor().hex if each else "" for each in (style.color, style.bgcolor))
        return glyphs(text, fg, bg, bool(style.bold), bool(style.reverse))

    return [
        [glyph for text, style, _ in strip for glyph in glyphs_of(text, style or Style())]
        for strip in app.screen._compositor.render_strips()
    ]


def chars(rows):
    """What is left of a picture with no colour at all."""
    return "\n".join("".join(glyph.char for glyph in row).rstrip() for row in rows)


async def screenshot():
    """The README's: a ship goes through, and the signaller asks why the train cannot."""
    async with console("falsterbo", SHIP_AND_TRAIN, (146, 45)) as sitting:
        await sitting.press(*"llllw")
        return to_svg(screen_rows(sitting.app), "The console at Falsterbo")


async def lesson_shot():
    """A trainee tries the wrong signal on purpose, and is told why it is locked."""
    async with trainee(lesson("02"), (100, 28)) as ada:
        await ada.press("enter", "8")
        return to_svg(screen_rows(ada.app), "A lesson, after a refused move")


async def desk_shot():
    """Four real exercises, of which one is going badly."""
    scripts = {
        "Anna Berg": ("03", "lever 5 down; n"),
        "Bo Lind": ("01", "lever 9 clear; lever 7 clear; lever 9 clear"),
        "Carmen Ruiz": ("09", "span raise; barrier-a down; barrier-b down; n"),
    }
    with private_home(), ExitStack() as seats:
        for name, (number, script) in scripts.items():
            give(seats.enter_context(seated(lesson(number), name)), script)
        give(seats.enter_context(seated(drill(), "Dev Patel")), "wait 20m")
        async with opened(ClassScreen, (100, 12)) as teacher:
            await teacher.press("down")
            return to_svg(screen_rows(teacher.app), "The teacher's desk")


def main():
    IMAGES.mkdir(parents=True, exist_ok=True)
    (IMAGES / "console.svg").write_text(asyncio.run(screenshot()), encoding="utf-8")
    (IMAGES / "lesson.svg").write_text(asyncio.run(lesson_shot()), encoding="utf-8")
    (IMAGES / "class.svg").write_text(asyncio.run(desk_shot()), encoding="utf-8")
    for name, (width, room, script) in MOMENTS.items():
        shift = work(name, script)
        rows = plan_rows(shift, None, width, least_size(shift.station.drawing, 1)[1] + 2)
        rows += board_rows(shift, None, len(rows[0]), room)
        (IMAGES / f"{name}.svg").write_text(to_svg(rows, shift.station.title), encoding="utf-8")


if __name__ == "__main__":
    main()
