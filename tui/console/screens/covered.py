"""A console whose host may be out of reach. What could be stale is then covered."""

from __future__ import annotations

from collections.abc import Iterator

from textual.widget import Widget

from machines.logic.journal import Event
from tui.console.screens.console import ConsoleScreen
from tui.console.settings import Settings
from tui.console.widgets.plan_cover import PlanCover
from tui.link.link import Link
from tui.link.remote import BARRED, ENDED, LOST, STARTING

_WITHOUT_HOST = ("log-back", "log-forward", "redraw")


class CoveredScreen(ConsoleScreen):
    """The cover says `about` which shift, lesson or drill it is, and calls that a `kind`."""

    def __init__(self, link: Link, settings: Settings, about: str, kind: str = "shift") -> None:
        super().__init__(link, settings)
        self.cover, self._about = PlanCover(settings.appearance), about
        self._headings = {
            STARTING: "STARTING",
            LOST: "NO CONTACT WITH THE PLANT",
            ENDED: f"THE {kind.upper()} IS OVER",
            BARRED: "TURNED AWAY",
        }

    def compose(self) -> Iterator[Widget]:
        yield from super().compose()
        yield self.cover

    def arrange_panes(self) -> None:
        super().arrange_panes()
        self._draw_cover()

    def keys_without_host(self) -> list[tuple[str, str]]:
        return [(self.keymap.shown("quit"), "leave")]

    def _draw_cover(self) -> None:
        """The log stays in view, since the past is still true."""
        link, absent = self.link, bool(self.link.absent)
        self.cover.display = absent
        for pane in (self.notice, self.footer, self.timetable, *self.extras):
            pane.visible = not absent
        if absent:
            above = (self.status, self.plan, self.boards, self.frame)
            rows = sum(int(pane.styles.height.value) for pane in above if pane.styles.height)
            self.cover.styles.height = max(rows, min(self.app.size.height, 9))
            trying = "Trying again." if link.absent == LOST else ""
            text = " ".join(filter(None, (self._about, link.why, trying)))
            keys = self.keys_without_host()
            self.cover.show(self._headings[link.absent], text, keys, bad=link.absent == LOST)

    @property
    def workable(self) -> bool:
        return not self.link.absent

    def show(self, events: list[Event], afresh: bool) -> None:
        if self.link.absent or self.cover.display:
            self.chooser.close()
            self._draw_cover()
        if not self.link.absent:
            super().show(events, afresh)
            if afresh:
                self.arrange_panes()

    async def press(self, key: str) -> None:
        action = self.keymap.action(key, self.SCOPES)
        if not self.link.absent or action in _WITHOUT_HOST:
            await super().press(key)
        elif action == "quit":
            self.dismiss()
