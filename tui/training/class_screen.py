"""The teacher's desk: everyone at work, and a grid of their results."""

from __future__ import annotations

import asyncio
from collections.abc import Awaitable, Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from rich.cells import cell_len
from rich.text import Text
from textual import events
from textual.coordinate import Coordinate
from textual.widget import Widget
from textual.widgets import DataTable, Static

from machines.training.drill import DIFFICULTIES, breakable
from machines.training.lesson import course, load_lesson
from stations import list_stations, load_station
from stations.errors import InputError, printable
from stations.units import MINUTE
from tui.console.screens.keyed import KeyedScreen
from tui.console.settings import Settings
from tui.console.widgets.chooser import Chooser, MenuItem, Question
from tui.console.widgets.footer import KeyFooter
from tui.console.widgets.lines import Pen
from tui.console.widgets.textual_widgets import Heading, as_text, offer_key, unfocused
from tui.host.messages import Request
from tui.panel.appearance import DIM, GREEN, ORANGE, TEXT
from tui.training import classroom, results
from tui.training.assignment import DRILL, Assignment
from tui.training.classroom import Classroom, Grid
from tui.training.debrief import DebriefScreen
from tui.training.exercise_folder import HEADINGS, ExerciseFolder, Status
from tui.training.training_screen import watch_screen

_REFRESH = 1.0  # seconds
_DRILL_LENGTH = 30 * MINUTE
_STEPS = {"k": "up", "j": "down", "h": "left", "l": "right"}
_AT_WORK_KEYS = [
    ("Enter", "watch", 0),
    ("n", "note", 1),
    ("N", "to all", 2),
    ("f", "fault", 1),
    ("e", "end", 2),
    ("a", "assign", 1),
    ("Tab", "results", 0),
    ("q", "quit", 0),
]
_GRID_KEYS = [("Enter", "debrief", 0), ("a", "assign", 1), ("Tab", "at work", 0), ("q", "quit", 0)]


class NoteLine(Question):
    """A line of free text."""

    guide, empty = "Enter sends, Esc closes", ""

    def __init__(self, title: str, send: Callable[[str], Awaitable[None]]) -> None:
        super().__init__(title)
        self._send = send

    def answered(self) -> bool:
        return bool(self.text.strip())

    async def accept(self) -> None:
        if self.answered():
            await self._send(self.text)


class ClassScreen(KeyedScreen):
    DEFAULT_CSS = """
    ClassScreen { layers: base above; }
    ClassScreen DataTable { background: $background; }
    ClassScreen DataTable > .datatable--header, ClassScreen DataTable:ansi > .datatable--header {
        background: $surface; color: $secondary;
    }
    ClassScreen DataTable > .datatable--fixed { background: $background; }
    ClassScreen DataTable > .datatable--cursor, ClassScreen DataTable > .datatable--fixed-cursor {
        background: $background; color: $primary; text-style: bold reverse;
    }
    ClassScreen > Static { height: 3; padding: 0 1; }
    """

    def __init__(self, settings: Settings) -> None:
        super().__init__()
        self.settings, appearance = settings, settings.appearance
        self.heading, self.about = Heading(appearance), Static()
        self.table = unfocused(DataTable[Text](cursor_type="row"))
        self.marks = unfocused(DataTable[Text](fixed_columns=1, cell_padding=0))
        self.footer, self.chooser = KeyFooter(appearance), Chooser(appearance)
        self.rows: list[tuple[ExerciseFolder, Status]] = []
        self.grid = Grid([], [], {})
        self._shown: dict[Widget, object] = {}
        self._message, self._bad, self._trouble = "", False, ""

    def compose(self) -> Iterator[Widget]:
        yield from (self.heading, self.table, self.marks, self.about, self.footer, self.chooser)

    def on_mount(self) -> None:
        self.marks.display, self.chooser.room = False, (3, 12)
        self.set_interval(_REFRESH, self.look)

    def on_resize(self) -> None:
        self.look()

    # What it shows

    def look(self) -> None:
        if not self.is_active:
            return
        chosen, room, self._trouble = self._chosen(), Classroom(), ""
        try:
            room = Classroom.read()
        except (InputError, OSError) as error:
            self._trouble = str(error)
        self.rows = classroom.at_work()
        if self.marks.display:
            self._show_grid(room)
        else:
            self._show_rows(chosen[0].name if chosen else "")
        here = len({status.trainee for _, status in self.rows if status.attached})
        stuck = sum(bool(status.stuck) for _, status in self.rows if status.attached)
        counts = f"{here} at work" + (f", {stuck} stuck" if stuck else "")
        given = f"given {room.work.name}" if room.work else ""
        self.heading.show("Results" if self.marks.display else "Class", counts, given)
        self._tell()

    def _show_rows(self, chosen: str) -> None:
        rows = [
            [(cell, ORANGE if s.stuck else TEXT if s.attached else DIM) for cell in s.cells()]
            for _, s in self.rows
        ]
        # The last refusal gets the room that is left, and stands whole below the table.
        columns = list(zip(HEADINGS, *([cell for cell, _ in row] for row in rows), strict=True))
        room = self.size.width - sum(max(map(cell_len, each)) + 2 for each in columns[:-1]) - 3
        for row in rows:
            row[-1] = Pen(self.settings.appearance).fit(row[-1][0], max(room, 1)), row[-1][1]
        self._fill(self.table, [*HEADINGS[:-1], HEADINGS[-1][: max(room, 1)]], rows)
        names = [folder.name for folder, _ in self.rows]
        if chosen in names:
            self.table.move_cursor(row=names.index(chosen))

    def _show_grid(self, room: Classroom) -> None:
        found, problems = results.load()
        self._trouble = self._trouble or next(map(str, problems), "")
        self.grid = grid = Grid.of(found, room)
        rows = []
        for trainee in grid.trainees:
            marks = (grid.mark(trainee, work) for work in grid.works)
            colours = {".": DIM, "x": ORANGE, "-": ORANGE}
            cells = ((f"{mark:>4}", colours.get(mark, GREEN)) for mark in marks)
            rows.append([(f" {trainee[:20]}", TEXT), *cells])
        headings = [" Trainee", *(f" {grid.heading(work):>3}" for work in grid.works)]
        self._fill(self.marks, headings, rows)

    def _fill(
        self, table: DataTable[Text], headings: Sequence[str], rows: list[list[tuple[str, str]]]
    ) -> None:
        """Only cells that have changed are drawn again, unless the table's shape has changed."""
        pen = Pen(self.settings.appearance)
        texts = [[as_text([pen(printable(cell), colour)]) for cell, colour in row] for row in rows]
        shape = (
            tuple(headings),
            len(rows),
            [max(map(len, each)) for each in zip(*texts, strict=True)],
        )
        if self._shown.get(table) != shape:
            self._shown[table], cursor = shape, table.cursor_coordinate
            table.clear(columns=True).add_columns(*map(Text, headings))
            table.add_rows(texts)
            table.move_cursor(row=cursor.row, column=cursor.column)
        for y, row in enumerate(texts):
            for x, text in enumerate(row):
                if table.get_cell_at(at := Coordinate(y, x)) != text:
                    table.update_cell_at(at, text)

    def _tell(self) -> None:
        keys = _GRID_KEYS if self.marks.display else _AT_WORK_KEYS
        bad = self._bad if self._message else bool(self._trouble)
        text = self._message or self._trouble or self._describe()
        pen = Pen(self.settings.appearance)
        self.about.update(Text.assemble(as_text([pen(printable(text), ORANGE if bad else TEXT)])))
        if self.footer.entries != keys:
            self.footer.entries = keys
            self.footer.redraw()

    def _describe(self) -> str:
        if self.marks.display:
            key = "A number is the best pass, x is a failure, and - was cut short."
            if result := self._result():
                return f"{result.trainee}: {result.title}, {result.score}. {result.verdict}"
            return key if self.grid.trainees else "There are no results yet."
        if (chosen := self._chosen()) is None:
            return "Nobody is at work. 'leverframe class enrol' makes a trainee's login."
        status = chosen[1]
        refusal = f" Last refused: {status.refusal}." if status.refusal else ""
        return f"{status.trainee}: {status.title}.{refusal}"

    def _chosen(self) -> tuple[ExerciseFolder, Status] | None:
        row = self.table.cursor_row
        return self.rows[row] if 0 <= row < len(self.rows) else None

    def _result(self) -> results.StoredResult | None:
        (row, column), grid = self.marks.cursor_coordinate, self.grid
        if not (0 <= row < len(grid.trainees) and 0 < column <= len(grid.works)):
            return None
        return grid.cells.get((grid.trainees[row], grid.works[column - 1]))

    # What the teacher does

    async def take(self, key: str) -> None:
        self._message = ""
        with self._showing_errors():
            await (self.chooser.press(key) if self.chooser.question else self._press(key))
        self._tell()

    async def on_paste(self, event: events.Paste) -> None:
        await self.chooser.paste(event.text)

    async def _press(self, key: str) -> None:
        chosen = None if self.marks.display else self._chosen()
        if key in ("q", "ctrl+c"):
            self.dismiss()
        elif key in ("tab", "shift+tab"):
            self.table.display, self.marks.display = self.marks.display, self.table.display
            self.look()
        elif key == "a":
            await self._ask_what_to_assign()
        elif key == "N":
            await self._ask_for_note(classroom.exercises_of(classroom.EVERYONE), "everyone")
        elif key == "enter" and self.marks.display and (result := self._result()):
            self.app.push_screen(DebriefScreen(result, self.settings))
        elif key == "enter" and self.marks.display:
            self._say("There is no result here. The arrow keys move to one.")
        elif key == "enter" and chosen:
            self.app.push_screen(watch_screen(self.settings, chosen[0]))
        elif key == "n" and chosen:
            await self._ask_for_note([chosen[0]], chosen[1].trainee)
        elif key == "f" and chosen:
            await self._ask_for_fault(*chosen)
        elif key == "e" and chosen:
            await self._ask_to_end(*chosen)
        else:
            await offer_key(self.marks if self.marks.display else self.table, _STEPS.get(key, key))

    async def _send(self, folders: Sequence[ExerciseFolder], request: Request, done: str) -> None:
        for folder in folders:
            reply = await asyncio.to_thread(classroom.send, folder, request)
            if not reply["ok"]:
                return self._say(reply["reason"], bad=True)
        return self._say(done)

    async def _ask_for_note(self, folders: Sequence[ExerciseFolder], whom: str) -> None:
        async def send(text: str) -> None:
            await self._send(folders, {"op": "note", "text": text}, f"Sent to {whom}.")

        await self.chooser.ask(NoteLine(f"Note to {whom}", send))

    async def _ask_for_fault(self, folder: ExerciseFolder, status: Status) -> None:
        async def send(choice: MenuItem) -> None:
            done = f"Done in the drill of {status.trainee}: {choice.name}."
            await self._send([folder], {"op": "command", "text": choice.name}, done)

        if status.kind != DRILL:
            return self._say("Equipment can be broken in a drill, but not in a lesson.", bad=True)
        commands = [f"repair {id}" for id in status.failed]
        commands += [f"fail {fault}" for fault in breakable(folder.read()[1].station)]
        choices = [MenuItem(command) for command in commands]
        return await self.chooser.ask(Question(f"Fault for {status.trainee}", choices, send))

    async def _ask_to_end(self, folder: ExerciseFolder, status: Status) -> None:
        async def end(choice: MenuItem) -> None:
            if choice.value:
                await self._send([folder], {"op": "finish"}, f"The {status.kind} has been ended.")

        judged = status.kind == DRILL or status.outcome
        about = "it is judged as it stands" if judged else "it will have no result"
        choices = [MenuItem("Let it go on"), MenuItem(f"End the {status.kind}", about, True)]
        await self.chooser.ask(Question(status.trainee, choices, end))

    async def _ask_what_to_assign(self) -> None:
        async def assign(choice: MenuItem) -> None:
            room = Classroom.read()
            room.work = choice.value and choice.value()
            room.write()
            self._say(f"The class has been given {room.work.title if room.work else 'nothing'}.")
            self.look()

        def lesson(path: Path) -> Assignment:
            return Assignment.of_lesson(load_lesson(path))

        def drill(station: str, difficulty: str) -> Assignment:
            return Assignment.of_drill(load_station(station), None, difficulty, _DRILL_LENGTH)

        choices = [MenuItem(each.name, each.title, partial(lesson, each.path)) for each in course()]
        about = f"{_DRILL_LENGTH // MINUTE} minutes, with one seed for all"
        for name in (each["name"] for each in list_stations()):
            choices += [
                MenuItem(f"{level} drill at {name}", about, partial(drill, name, level))
                for level in DIFFICULTIES
            ]
        await self.chooser.ask(Question("Give the class", [*choices, MenuItem("nothing")], assign))

    def _say(self, message: str, bad: bool = False) -> None:
        self._message, self._bad = message, bad

    @contextmanager
    def _showing_errors(self) -> Iterator[None]:
        try:
            yield
        except FileNotFoundError:
            self._say("That exercise has just ended.", bad=True)
        except InputError as error:
            self._say(str(error.problems[0]), bad=True)
        except OSError as error:
            self._say(f"{error.filename}: {error.strerror}.", bad=True)
