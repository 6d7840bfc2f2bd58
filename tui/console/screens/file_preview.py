"""A station file's plan, redrawn whenever the file is saved, with what is wrong marked on it."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from textual.widget import Widget

from machines import Shift
from machines.proof.design_rules import all_warnings
from machines.views.plant import plant_view
from stations.draft import read_draft
from stations.table.route import RouteSpec
from tui.console.plan_view import PlanView
from tui.console.screens.keyed import KeyedScreen
from tui.console.settings import Settings
from tui.console.widgets.draft_panes import Notes, SourceView, plan_tints
from tui.console.widgets.footer import KeyFooter

_WATCH = 0.3  # seconds between looks at the file
_PANS = {"left": (-8, 0), "right": (8, 0), "up": (0, -2), "down": (0, 2)}
_PANS |= dict(zip("hlkj", _PANS.values(), strict=True))
_KEYS = [
    ("Arrows", "pan", 1),
    ("n", "next problem", 0),
    ("s", "sections", 0),
    ("r R", "routes", 0),
    ("t", "as typed", 1),
    ("o", "overview", 2),
]


def _stamp(path: Path) -> object:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_ino, status.st_mtime_ns, status.st_size


class PreviewScreen(KeyedScreen):
    DEFAULT_CSS = "PreviewScreen PlanView { height: 1fr; }"

    def __init__(self, path: Path, settings: Settings) -> None:
        super().__init__()
        self.path, self.appearance = path, settings.appearance
        self.typed, self.notes = (
            SourceView(self.appearance),
            Notes(self.appearance, path.name),
        )
        self.plan: PlanView | None = None
        self._as_typed = False
        self._saved: object = ()

    def compose(self) -> Iterator[Widget]:
        yield from (
            self.typed,
            self.notes,
            KeyFooter(self.appearance, [*_KEYS, ("q", "quit", 0)]),
        )

    async def on_mount(self) -> None:
        await self.reload_if_changed()
        self.set_interval(_WATCH, self.reload_if_changed)

    async def reload_if_changed(self) -> None:
        stamp = _stamp(self.path)
        if (stamp, self._timetable_stamp()) == self._saved:
            return
        draft = self.typed.draft = self.notes.draft = read_draft(self.path, all_warnings)
        self._saved = stamp, self._timetable_stamp()
        if self.plan:
            await self.plan.remove()
        self.plan = PlanView(draft.station, self.appearance) if draft.station else None
        if self.plan:
            await self.mount(self.plan, before=self.typed)
            self._at_rest = plant_view(Shift(self.plan.station))
        # What the author was looking at stays in view while the file is sound.
        routes, shown = draft.station.routes if draft.station else {}, self.notes.route
        self.notes.index = 0
        self._show(routes.get(shown.id) if shown else None, self.notes.tinted)

    def _timetable_stamp(self) -> object:
        name = self.notes.draft.timetable_file
        return name and _stamp(self.path.parent / name)

    def _show(self, route: RouteSpec | None = None, tinted: bool = False) -> None:
        """A route, or the sections, or else the problem that the list is at."""
        notes, draft = self.notes, self.notes.draft
        notes.route = route
        notes.tinted = self.typed.tinted = tinted and self.plan is not None
        self.typed.display = self.plan is None or (self._as_typed and not route)
        problems = () if route or notes.tinted else draft.problems
        if self.plan:
            self.plan.display = not self.typed.display
            view = self._at_rest.copy()
            tints = plan_tints(draft, self.appearance) if notes.tinted else {}
            if route:
                view["devices"] = view["devices"] | route.settings
                view["routes"] = {route.id: {"state": "locked", "released": 0, "holds": []}}
            self.plan.show(view, mentioned=tints)
            self.plan.tint(tints)
            self.plan.blame(draft.devices_at(problems))
            self.plan.mark(
                [route.entry] if route else draft.devices_at(problems[notes.index :][:1])
            )
        self.typed.reveal(problems[notes.index] if problems else None)
        notes.redraw()

    def _step(self, by: int) -> None:
        routes = list(self.plan.station.routes.values()) if self.plan else []
        if routes:
            now = routes.index(self.notes.route) if self.notes.route else min(-by, 0)
            self._show(routes[(now + by) % len(routes)])

    async def take(self, key: str) -> None:
        notes = self.notes
        if key in ("q", "ctrl+c"):
            self.dismiss()
        elif key in _PANS:
            (self.plan if self.plan and self.plan.display else self.typed).pan(*_PANS[key])
        elif key == "o" and self.plan:
            self.plan.overview = not self.plan.overview
        elif key in ("r", "R"):
            self._step(1 if key == "r" else -1)
        elif key == "s":
            self._show(tinted=not notes.tinted)
        elif key == "t":
            self._as_typed = not self._as_typed
            self._show(tinted=notes.tinted)
        elif key in ("n", "escape"):
            if key == "n" and not notes.route and not notes.tinted:
                notes.index = (notes.index + 1) % max(len(notes.draft.problems), 1)
            self._show()
