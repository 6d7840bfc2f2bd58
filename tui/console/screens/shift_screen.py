"""Lays out a shift's panes, updates them from the link, and turns keys into actions."""

from __future__ import annotations

import re
from collections.abc import Awaitable, Iterator
from functools import partial
from inspect import isawaitable
from typing import ClassVar

from textual import events
from textual.containers import Horizontal
from textual.timer import Timer
from textual.widget import Widget

from machines.logic.journal import ACCIDENT, ALARM, COMMAND, Event
from stations.errors import InputError
from tui.console.actions import ACTIONS, Action
from tui.console.advice import advise
from tui.console.boards import Boards, timers
from tui.console.handles import Handles
from tui.console.pane_heights import Rows, share, share_folded
from tui.console.plan_view import PlanView
from tui.console.screens.keyed import KeyedScreen
from tui.console.settings import Settings
from tui.console.terminal_driver import paint_now
from tui.console.widgets.chooser import Chooser
from tui.console.widgets.footer import KeyFooter
from tui.console.widgets.lever_frame import LeverFrame
from tui.console.widgets.log import EventLog
from tui.console.widgets.notice import Notice
from tui.console.widgets.status import StatusLine
from tui.console.widgets.timetable import Timetable
from tui.host.messages import Response
from tui.link.link import Link, Unanswered

_FLASH_TIME = 0.5  # seconds that a flashing lamp is lit, and dark
_MESSAGE_TIME = 12.0
_SIGNALLERS_WORK = ("route", "cancel", "auto", "throw", "why")
_WORD = re.compile(r"\w(?:[\w.-]*\w)?")
_FOLD_FROM = 4  # rows of the plan that are out of sight
_WIDE = 110  # columns from which the timetable stands beside the log


class ShiftScreen(KeyedScreen):
    """To build on it: give `extra_panes`, extend `show`, and add `action_...` methods for the
    actions of a scope of your own, named first in `SCOPES`."""

    DEFAULT_CSS = """
    ShiftScreen { layers: base above; overflow: hidden hidden; }
    ShiftScreen EventLog { width: 2fr; height: 1fr; }
    ShiftScreen Timetable { width: 3fr; max-width: 110; height: 1fr; }
    """
    SCOPES: ClassVar[tuple[str, ...]] = ("console",)

    def __init__(self, link: Link, settings: Settings) -> None:
        super().__init__()
        self.link, self.settings, self.keymap = link, settings, settings.keymap
        self.station = station = link.station
        appearance = settings.appearance
        self.handles = Handles(station, partial(self.keymap.reserves, scopes=self.SCOPES))
        self.status = StatusLine(link, settings)
        self.plan, self.boards = PlanView(station, appearance), Boards(station, appearance)
        self.plan.opens_at = next((id for handle in self.handles for id in handle.works), "")
        self.frame = LeverFrame(self.handles, station.options.panel.style, appearance)
        self.event_log, self.timetable = (
            EventLog(appearance, station.options.start),
            Timetable(appearance, station.options.start),
        )
        self.lower = Horizontal(self.event_log, self.timetable)
        # An automatic plant asks little of anyone, and its boards need the row.
        self.automatic = self.frame.panel_style == "automatic"
        self.notice, self.chooser = (
            Notice(appearance, 1 if self.automatic else 2),
            Chooser(appearance),
        )
        self.footer = KeyFooter(appearance)
        self.extras = self.extra_panes()
        # The pane that has been given all but the plan's room: "log", "boards" or neither.
        self.enlarged = ""
        # Whether the frame and the boards are folded away; None leaves it to the room there is.
        self.folded: bool | None = None
        # Further words, such as a lesson's task, whose minor names the plan should show.
        self.mentions = ""
        self._sounders = {spec.id for spec in station.of_kind("sounder")}
        self._message_timer: Timer | None = None
        self._whole_plan = True

    def extra_panes(self) -> dict[Widget, int]:
        """More panes to stand under the log, with the rows of each. After changing `extras`,
        call `arrange_panes`."""
        return {}

    def compose(self) -> Iterator[Widget]:
        yield from (self.status, self.plan, self.boards, self.frame, self.lower, *self.extras)
        yield from (self.notice, self.footer, self.chooser)

    async def on_mount(self) -> None:
        self.link.listeners.append(self._hear)
        await self.link.open()
        self.arrange_panes()
        self.run_worker(self.link.follow(), name="link")
        self.set_interval(_FLASH_TIME, self._flash)

    def on_unmount(self) -> None:
        self.link.listeners.remove(self._hear)

    def on_resize(self) -> None:
        self.arrange_panes()

    def arrange_panes(self) -> None:
        width, height = self.app.size
        notice = self.notice.wanted_height(width)
        rows = self._share(width, height - 2 - self.notice.rows - sum(self.extras.values()))
        rows = rows.less(notice - self.notice.rows)
        panes = dict(zip((self.plan, self.boards, self.frame, self.lower), rows, strict=True))
        for pane, wanted in (panes | self.extras | {self.notice: notice}).items():
            pane.display, pane.styles.height = wanted > 0, wanted
        self.frame.fit(width, rows.frame)
        self.timetable.display = width >= _WIDE
        if self.timetable.display and self.link.view:
            self.timetable.show(self.link.view)
        self._whole_plan = self.plan.fits_in(width, rows.plan)
        self._list_keys()
        self._show_timers()
        self.chooser.room = (3, min(max(height - 1 - rows.plan, 6), 12))

    def _share(self, width: int, height: int) -> Rows:
        panes = self.plan, self.boards, self.frame
        plan, boards, frame = (partial(pane.wanted_height, width) for pane in panes)
        rows = share(max(height, 0), plan, boards, frame, self.enlarged)
        hidden = plan(rows.plan) - rows.plan
        cramped = hidden >= (1 if self.plan.overview else _FOLD_FROM)
        if not self.enlarged and (cramped if self.folded is None else self.folded):
            return share_folded(max(height, 0), plan, frame)
        return rows

    def _list_keys(self) -> None:
        """The footer leaves out what is of no use here, and brings forward what is."""
        idle: tuple[str, ...] = _SIGNALLERS_WORK if self.automatic else ()
        idle = idle if self.frame.in_hand else (*idle, "throw")
        shown, listed = self.keymap.shown, (a for a in self.actions if a.name not in idle)
        keys = {a.name: (shown(a.name), a.footer, a.rank) for a in listed if a.footer}
        if self._whole_plan and not self.plan.overview:
            del keys["overview"]
        else:
            pans = "".join(shown(f"pan-{way}") for way in ("left", "down", "up", "right"))
            keys = keys if self.plan.overview else {"pan": (pans, "pan", 2)} | keys
            keys["overview"] = shown("overview"), "back" if self.plan.overview else "all", 2
        if self.frame.styles.height and self.frame.styles.height.value == 1:
            keys["fold"] = shown("fold"), "levers", 2
        self.footer.entries = list(keys.values())
        self.footer.redraw()

    def advice(self) -> list[str]:
        view = self.link.view
        return advise(view["hint"], view["pace"]["paused"], self.handles, self.keymap)

    def _hear(self, events: list[Event], afresh: bool) -> None:
        """What a command did is painted while its key still waits for the rest of the view."""
        self.show(events, afresh)
        if not afresh and any(event.kind == COMMAND for event in events):
            panes = self.status, self.plan, self.boards, self.frame, self.event_log, self.notice
            paint_now(self, (pane for pane in panes if pane.display))

    def show(self, events: list[Event], afresh: bool) -> None:
        view = self.link.view
        self.notice.hint(view["hint"]["text"], self.advice())
        self.plan.held = bool(self.chooser.question)
        self.plan.show(view, view["hint"]["train"], self._mentioned())
        self.boards.show(view)
        self._show_timers()
        self.frame.show(view["levers"])
        if self.timetable.display:
            self.timetable.show(view)
        self.status.redraw()
        self.chooser.refresh_choices()
        if events or afresh:
            self.event_log.add(events, afresh)
        if not afresh:
            self._announce(events)

    def _mentioned(self) -> list[str]:
        said = [self.mentions, self.notice.message, self.notice.waiting, *self.notice.advice]
        return [word for word in _WORD.findall(" ".join(said)) if word in self.station.devices]

    def _show_timers(self) -> None:
        no_boards = self.link.view and not self.boards.display
        self.event_log.show_timers(timers.in_brief(self.link.view) if no_boards else "")

    def _announce(self, events: list[Event]) -> None:
        for event in events:
            if event.kind == ACCIDENT:
                self.say(event.text, bad=True)
        loud = (
            event.kind in (ALARM, ACCIDENT) or (event.id in self._sounders and event.new == "on")
            for event in events
        )
        if self.settings.bell and any(loud):
            self.app.bell()

    def _flash(self) -> None:
        if self.is_active:
            self.status.redraw()
        if self.is_active and self.settings.appearance.flashing:
            # By the link's clock, so that a clock that stands still gives a still picture.
            lit = int(self.link.wall() / _FLASH_TIME) % 2 == 0
            self.plan.set_flash(lit)
            self.boards.set_flash(lit)

    def say(self, message: str = "", bad: bool = False) -> None:
        """Show a message in place of the hint, until the next key or for a while."""
        if self._message_timer:
            self._message_timer.stop()
        self._message_timer = self.set_timer(_MESSAGE_TIME, self.say) if message else None
        if not message and self.notice.message:
            self.plan.blame(())
        rows = self.notice.wanted_height(self.size.width)
        self.notice.say(message, bad)
        self.plan.mention(self._mentioned())
        if rows != self.notice.wanted_height(self.size.width):
            self.arrange_panes()

    def report(self, reply: Response) -> bool:
        """Say what a reply has to say, and mark what it blames. True if all went well."""
        if reply.get("reason"):
            self.say(reply["reason"], bad=not reply["ok"])
            self.plan.blame(reply.get("blocked_by", ()))
        return bool(reply["ok"])

    async def send(self, command: str) -> bool:
        return self.report(await self.link.send(command))

    @property
    def actions(self) -> list[Action]:
        return [a for a in ACTIONS if a.scope in self.SCOPES and hasattr(self, _method(a.name))]

    async def perform(self, name: str) -> None:
        if (action := getattr(self, _method(name), None)) and isawaitable(result := action()):
            await result

    def may(self, name: str) -> bool:
        return any(action.name == name for action in self.actions)

    @property
    def workable(self) -> bool:
        """Whether what is on the screen is the plant as it is."""
        return True

    def hold_lever(self, in_hand: bool) -> None:
        """A lever is in hand from when it is picked until a list or a page is shown."""
        if in_hand != self.frame.in_hand:
            self.frame.in_hand = in_hand
            self.frame.redraw()
            self._list_keys()

    def on_screen_suspend(self) -> None:
        self.hold_lever(False)

    async def take(self, key: str) -> None:
        if self.chooser.question:
            self.hold_lever(False)
        await self.showing_errors(
            self.chooser.press(key) if self.chooser.question else self.press(key)
        )

    async def showing_errors(self, work: Awaitable[None]) -> None:
        try:
            await work
        except (Unanswered, InputError, OSError) as error:
            self.chooser.close()
            self.say(str(error), bad=True)

    async def press(self, key: str) -> None:
        name = self.keymap.action(key, self.SCOPES) or ""
        # Panning is how one looks for what a message has marked.
        if not name.startswith("pan-") and name not in ("overview", "fold", "names"):
            self.say()
        await self.perform(name)

    async def on_paste(self, event: events.Paste) -> None:
        await self.showing_errors(self.chooser.paste(event.text))


def _method(action: str) -> str:
    return f"action_{action.replace('-', '_')}"
