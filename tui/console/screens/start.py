"""The start screen: sections of things to open, one of which is the library of stations."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from rich.console import Group
from rich.text import Text
from textual.screen import Screen
from textual.widget import Widget
from textual.widgets import OptionList, Static
from textual.widgets.option_list import Option

from stations.errors import InputError
from tui.console.screens.keyed import KeyedScreen
from tui.console.settings import Settings
from tui.console.widgets.footer import KeyFooter
from tui.console.widgets.lines import Line, Lines, Pen
from tui.console.widgets.textual_widgets import Menu, as_text, offer_key
from tui.host.errors import for_a_guest
from tui.panel.appearance import BRASS, DIM, GREEN, ORANGE, RED, TEXT, UNLIT, WHITE

_WIDTH, _ABOUT_ROWS = 76, 4
_DIGITS, _LETTERS = "1234567890", "abcdefg"
_STEPS = {"k": "up", "j": "down", "tab": "down", "shift+tab": "up"}
_HELP = (
    ("Up Down", "Choose, and read about it below the list"),
    ("Enter", "Open it. So does a click, or the key that stands beside it"),
    ("? F1", "This help, with a glossary. In a shift it also has every key and the plan's legend"),
    ("q", "Go back, or leave. A shift that you leave running is listed here when you return"),
)
_ADVICE = (
    "Leverframe puts you in a signal box. You set routes for trains, and the interlocking refuses"
    " whatever would be unsafe and says why.\n\n"
    "If signalling is new to you, begin with the course. In a lesson, a drill or a shift, the line"
    " above the keys says what to do next."
)


class MenuEntry(NamedTuple):
    """`opens` makes its screen, and may raise `InputError`."""

    name: str
    title: str
    about: str
    opens: Callable[[], Screen[None]]


class MenuSection(NamedTuple):
    """`entries` is asked again each time that the start screen comes back.

    Entries that come and go have letters, so that the digits of the others stay where they are.
    """

    title: str
    entries: Callable[[], Sequence[MenuEntry]]
    comes_and_goes: bool = False


class Banner(Lines):
    def lines(self, width: int, height: int) -> list[Line]:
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
        if height < len(picture):
            return [[pen(" "), name._replace(text=name.text.rstrip()), pen("   "), about]]
        return [Line()] * ((height - len(picture)) // 2) + picture


class StartScreen(KeyedScreen):
    DEFAULT_CSS = f"""
    StartScreen {{ align-horizontal: center; }}
    StartScreen > Banner, StartScreen > OptionList, StartScreen > Static {{ max-width: {_WIDTH}; }}
    StartScreen > Static {{ height: {_ABOUT_ROWS + 1}; padding: 1 1 0 1; }}
    StartScreen > KeyFooter {{ dock: bottom; }}
    """

    def __init__(self, settings: Settings, sections: Sequence[MenuSection]) -> None:
        super().__init__()
        self.settings, self.sections, self.error = settings, sections, ""
        self.banner, self.about = Banner(settings.appearance), Static()
        self.menu = Menu(settings.appearance)
        # By their places in the menu, in which headings have places too.
        self.entries: dict[int, tuple[str, MenuEntry]] = {}
        self._keys: dict[str, int] = {}
        # Which entry the bar is on at first.
        self.first = 0

    def compose(self) -> Iterator[Widget]:
        leave = ("q", "back" if self._inner else "quit", 0)
        keys = [("Up Down", "choose", 1), ("Enter", "open", 0), ("?", "help", 0), leave]
        yield from (self.banner, self.menu, self.about, KeyFooter(self.settings.appearance, keys))

    def on_mount(self) -> None:
        self._list()
        if self.first in range(1, len(self.entries)):
            self.menu.highlighted = list(self.entries)[self.first]
            self._tell()

    def on_resize(self) -> None:
        """The banner gives way to the list."""
        spare = self.app.size.height - self.menu.option_count - _ABOUT_ROWS - 2
        self.banner.styles.height = 2 if spare < 4 else min(spare, 6)
        self.menu.styles.max_height = max(self.menu.option_count, 1)

    @property
    def _inner(self) -> bool:
        """Whether it was opened from another menu."""
        return any(isinstance(s, StartScreen) and s is not self for s in self.app.screen_stack)

    def _list(self, result: None = None) -> None:
        pen, place = Pen(self.settings.appearance), self.menu.highlighted or 0
        was = [(title, entry.title) for title, entry in filter(None, [self.entries.get(place)])]
        found: list[tuple[MenuSection, Sequence[MenuEntry]]] = []
        for section in self.sections:
            with self._showing_errors():
                found.append((section, section.entries()))
        names = max((len(entry.name) for _, entries in found for entry in entries), default=0)
        width = min(self.app.size.width, _WIDTH) - 1
        digits, letters, options = iter(_DIGITS), iter(_LETTERS), list[Option]()
        self.entries, self._keys = {}, {}
        for section, entries in (each for each in found if each[1]):
            options += [Option("", disabled=True)] if options else []
            options.append(Option(as_text(pen.rule(width, section.title)), disabled=True))
            for entry in entries:
                key = next(letters if section.comes_and_goes and found[1:] else digits, "")
                self.entries[len(options)], self._keys[key] = (section.title, entry), len(options)
                row = Text.assemble(
                    (f"  {key:1}  ", pen.appearance.style(BRASS)),
                    pen.fit(entry.title, width - names - 7),
                    (f"  {pen.appearance.text(entry.name)}", pen.appearance.style(DIM)),
                )
                options.append(Option(row))
        self.menu.set_options(options)
        same = (i for i, (title, entry) in self.entries.items() if (title, entry.title) in was)
        near = min(self.entries, key=lambda index: abs(index - place), default=None)
        self.menu.highlighted = next(same, near)
        self.on_resize()
        self._tell()

    def _tell(self) -> None:
        appearance, chosen = self.settings.appearance, self.entries.get(self.menu.highlighted or 0)
        text = self.error or (chosen[1].about if chosen else "")
        self.about.update(
            Text(appearance.text(text), appearance.style(ORANGE if self.error else TEXT))
        )

    async def take(self, key: str) -> None:
        self.error = ""
        if key in ("q", "ctrl+c") or (key == "escape" and self._inner):
            self.dismiss()
        elif key in ("?", "f1"):
            self._help()
        elif key == "enter" or key in self._keys:
            self._open(self._keys.get(key, self.menu.highlighted or 0))
        else:
            await offer_key(self.menu, _STEPS.get(key, key))
        self._tell()

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        if self.is_active:
            self._open(event.option_index)
            self._tell()

    def _help(self) -> None:
        from tui.console.screens.help import HelpScreen, entries  # Late, for start-up time.

        page = Group(Text(_ADVICE), entries(self.settings.appearance, _HELP))
        self.app.push_screen(HelpScreen(self.settings, {"Start": page}))

    def _open(self, index: int) -> None:
        if index in self.entries:
            self.menu.highlighted = index
            with self._showing_errors():
                self.app.push_screen(self.entries[index][1].opens(), self._list)

    @contextmanager
    def _showing_errors(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.error = str((for_a_guest(error) if self.settings.confined else error).problems[0])
        except OSError as error:
            self.error = f"{error.filename}: {error.strerror}."
