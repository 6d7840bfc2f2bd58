"""The start screen: sections of things to open, one of which is the library of stations."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from textual.screen import Screen
from textual.widget import Widget

from stations.errors import InputError
from tui.console.screens.keyed import KeyedScreen
from tui.console.settings import Settings
from tui.console.widgets.footer import KeyFooter
from tui.console.widgets.lines import Line, Lines, wrap
from tui.panel.appearance import BRASS, DIM, GREEN, ORANGE, RED, TEXT, UNLIT, WHITE

_WIDTH, _ABOUT_ROWS = 76, 4
_KEYS = tuple("1234567890")


class MenuEntry(NamedTuple):
    """`opens` makes its screen, and may raise `InputError`."""

    name: str
    title: str
    about: str
    opens: Callable[[], Screen[None]]


class MenuSection(NamedTuple):
    """`entries` is asked again each time that the start screen comes back."""

    title: str
    entries: Callable[[], Sequence[MenuEntry]]


class Menu(Lines):
    DEFAULT_CSS = "Menu { height: 1fr; }"

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings.appearance)
        self.items: list[tuple[str, MenuEntry]] = []
        self.index, self.error = 0, ""

    def _banner(self, room: int) -> list[Line]:
        """It gives way to the list."""
        pen, pick = self.pen, self.appearance.pick
        rail = pick("━", "=")
        stop = [pen(pick("├─", "|-"), DIM), pen(pick("●", "(R)"), RED)]
        clear = [pen(pick("├─", "|-"), DIM), pen(pick("●", "(G)"), GREEN)]
        name = pen("L E V E R F R A M E".ljust(42), BRASS, bold=True)
        about = pen("A railway interlocking console".ljust(36), DIM)
        loop = pen(f"{pick('╭', '/')}{pick('─', '-') * 16}{pick('╮', chr(92))}", UNLIT)
        main = rail * 10 + pick("┷", "+") + rail * 16 + pick("┷", "+") + rail * 2
        picture = [
            [pen(" "), name, pen(" " * 14), *stop],
            [pen(" "), about, pen(" " * 10), loop],
            [pen(" " * 37), pen(main + rail * 8, WHITE)],
            [pen(" " * 39), *clear],
        ]
        if room < len(picture):
            return [[pen(" "), name._replace(text=name.text.rstrip()), pen("   "), about], []]
        return (
            ([Line()] if room > len(picture) + 1 else [])
            + picture
            + ([Line()] if room > len(picture) else [])
        )

    def lines(self, width: int, height: int) -> list[Line]:
        pen, each = self.pen, min(width, _WIDTH)
        names = max((len(entry.name) for _, entry in self.items), default=0)
        rows: list[Line] = []
        heading, places = "", []
        for index, (section, entry) in enumerate(self.items):
            if section != heading:
                rows += ([Line()] if heading else []) + [pen.rule(each, heading := section)]
            on = index == self.index
            places.append(len(rows))
            number = f" {_KEYS[index]} " if index < len(_KEYS) else "   "
            title = pen.fit(f" {entry.title}", each - names - 8)
            mark = pen(self.appearance.pick(" ▸", " >") if on else "  ", BRASS)
            middle = pen(title, BRASS if on else TEXT, bold=on, reverse=on)
            rows.append([mark, pen(number, BRASS), middle, pen(f"  {entry.name}", DIM)])
        banner = self._banner(height - len(rows) - _ABOUT_ROWS - 1)
        page = max(height - len(banner) - _ABOUT_ROWS - 1, 1)
        bar = places[self.index] if places else 0
        top = max(min(bar - page // 2, len(rows) - page), 0)
        text = self.error or (self.items[self.index][1].about if self.items else "")
        about = [[pen(f" {row}", ORANGE if self.error else TEXT)] for row in wrap(text, each - 2)]
        below = sum(place >= top + page for place in places)
        more = (
            [pen(f"{below} more {self.appearance.pick('▼', 'v')} ".rjust(each), DIM)]
            if below > 0
            else []
        )
        body = [*banner, *rows[top : top + page], more, *about]
        above = (page - min(len(rows), page)) // 3
        return [Line()] * above + [[pen(" " * ((width - each) // 2)), *line] for line in body]


class StartScreen(KeyedScreen):
    def __init__(self, settings: Settings, sections: Sequence[MenuSection]) -> None:
        super().__init__()
        self.settings, self.sections, self.menu = settings, sections, Menu(settings)

    def compose(self) -> Iterator[Widget]:
        self._list()
        leave = ("q", "back" if self._inner else "quit", 0)
        keys = [("Up Down", "choose", 1), ("Enter", "open", 0), leave]
        yield from (self.menu, KeyFooter(self.settings.appearance, keys))

    @property
    def _inner(self) -> bool:
        """Whether it was opened from another menu."""
        return any(isinstance(s, StartScreen) and s is not self for s in self.app.screen_stack)

    def _list(self, result: None = None) -> None:
        menu = self.menu
        was = [(section, entry.title) for section, entry in menu.items[menu.index :][:1]]
        menu.items = []
        for each in self.sections:
            with self._showing_errors():
                menu.items += [(each.title, entry) for entry in each.entries()]
        same = (i for i, (section, entry) in enumerate(menu.items) if (section, entry.title) in was)
        menu.index = next(same, max(min(menu.index, len(menu.items) - 1), 0))
        menu.redraw()

    async def take(self, key: str) -> None:
        menu = self.menu
        steps = {"up": -1, "k": -1, "down": 1, "j": 1, "tab": 1}
        menu.error = ""
        if key in ("q", "ctrl+c") or (key == "escape" and self._inner):
            self.dismiss()
        elif key in steps and menu.items:
            menu.index = (menu.index + steps[key]) % len(menu.items)
        elif key == "enter" and menu.items:
            self._open(menu.index)
        elif key in _KEYS[: len(menu.items)]:
            self._open(_KEYS.index(key))
        menu.redraw()

    def _open(self, index: int) -> None:
        self.menu.index = index
        with self._showing_errors():
            self.app.push_screen(self.menu.items[index][1].opens(), self._list)

    @contextmanager
    def _showing_errors(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.menu.error = str(error.problems[0])
        except OSError as error:
            self.menu.error = f"{error.filename}: {error.strerror}."
