"""Help: the keys, the legend of a station's plan, the commands and a glossary."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby

from rich.console import Group, RenderableType
from rich.table import Table
from rich.text import Text
from textual.containers import VerticalScroll
from textual.widget import Widget
from textual.widgets import Static, Tab, Tabs

from machines.views.completion import SUMMARIES
from stations.model import Station
from tui.console.actions import Action
from tui.console.glossary import TERMS
from tui.console.handles import Handles
from tui.console.keymap import show_key
from tui.console.screens.keyed import KeyedScreen
from tui.console.settings import Settings
from tui.console.widgets.footer import KeyFooter
from tui.console.widgets.textual_widgets import offer_key, unfocused
from tui.panel.appearance import BRASS, WHITE, Appearance
from tui.panel.legend import legend

_NAMES = 18  # columns
_TURNS = {"tab": 1, "right": 1, "l": 1, "shift+tab": -1, "left": -1, "h": -1}
_SCROLLS = {"k": "up", "j": "down", "space": "pagedown"}
_MOUSE = (
    ("Click", "A signal and then an exit sets a route. A train in the timetable gets its route"),
    ("Click twice", "A lever is selected, and then thrown"),
    ("Wheel, drag", "Move the plan, the frame or the log"),
)


def entries(appearance: Appearance, pairs: Iterable[tuple[str, str]], title: str = "") -> Group:
    """Names, each with its explanation beside it."""
    table = Table.grid(padding=(0, 1))
    table.add_column(width=_NAMES, style=appearance.style(BRASS, bold=True), overflow="fold")
    table.add_column()
    for pair in pairs:
        table.add_row(*(Text(appearance.text(each)) for each in pair))
    return Group(Text(f"\n{title}" if title else "", appearance.style(WHITE, bold=True)), table)


def shift_help(
    station: Station, settings: Settings, actions: Sequence[Action], handles: Handles
) -> HelpScreen:
    appearance, keymap = settings.appearance, settings.keymap
    about = station.options.about or station.title
    keys: list[RenderableType] = [
        Text(appearance.text(f"{about}\n".strip())),
        Text("The lines above the footer say what is going on."),
    ]
    for group, members in groupby(actions, lambda action: action.group):
        pairs = [(" ".join(map(show_key, keymap.keys[a.name])), a.help) for a in members]
        if group == "Levers" and handles.by_number:
            pairs.insert(0, ("0-9", "Select a lever by typing its number"))
        elif group == "Levers":
            own = "".join(handle.key for handle in handles)
            pairs.insert(0, (own, "Throw the lever that bears this key"))
        keys.append(entries(appearance, pairs, group))
    keys += [entries(appearance, _MOUSE, "Mouse")] if settings.mouse else []
    commands = [("ID ACTION", "work one device, as in '1 reverse'"), *SUMMARIES.items()]
    typing = Text(f"Press {keymap.shown('command')} and type. Tab completes.")
    pages = {
        "Keys": Group(*keys),
        "Legend": Group(*legend(station, appearance)),
        "Commands": Group(typing, entries(appearance, commands)),
    }
    return HelpScreen(settings, pages)


class HelpScreen(KeyedScreen):
    """Some pages, and after them the glossary."""

    DEFAULT_CSS = """
    HelpScreen VerticalScroll { padding: 0 1; }
    HelpScreen Tabs Tab, HelpScreen Tabs:ansi Tab { color: $secondary; text-style: none; }
    HelpScreen Tabs Tab.-active, HelpScreen Tabs:ansi Tab.-active {
        color: $primary; text-style: bold reverse;
    }
    HelpScreen Tabs Underline > .underline--bar { color: $primary; background: $panel; }
    """

    def __init__(self, settings: Settings, pages: Mapping[str, RenderableType]) -> None:
        super().__init__()
        self.settings = settings
        self._pages = {**pages, "Glossary": entries(settings.appearance, TERMS.items())}
        self._page = next(iter(self._pages))
        self._tabs = unfocused(Tabs(*(Tab(name, id=name) for name in self._pages)))
        self._text = Static(self._pages[self._page])
        self._scroll = unfocused(VerticalScroll(self._text))

    def compose(self) -> Iterator[Widget]:
        keys = [("Tab", "next page", 1), ("Up Down Space", "scroll", 2), ("q", "back", 0)]
        yield from (self._tabs, self._scroll, KeyFooter(self.settings.appearance, keys))

    def on_tabs_tab_activated(self) -> None:
        self._show(self._tabs.active)

    def _show(self, page: str) -> None:
        if page != self._page:
            self._page = self._tabs.active = page
            self._text.update(self._pages[page])
            self._scroll.scroll_home(animate=False)

    async def take(self, key: str) -> None:
        action, names = self.settings.keymap.action(key), list(self._pages)
        if key in _TURNS:
            self._show(names[(names.index(self._page) + _TURNS[key]) % len(names)])
        elif key in ("q", "escape", "enter") or action in ("help", "quit"):
            self.dismiss()
        else:
            await offer_key(self._scroll, _SCROLLS.get(key, key))
