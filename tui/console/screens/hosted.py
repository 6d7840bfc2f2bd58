"""The console of a shift that runs in a host: it may be shared, left running, or out of reach."""

from __future__ import annotations

import asyncio
from collections.abc import Iterator

from textual.widget import Widget

from machines.logic.journal import Event
from tui.console.screens.console import ConsoleScreen
from tui.console.settings import Settings
from tui.console.widgets.chooser import MenuItem, Question
from tui.console.widgets.plan_cover import PlanCover
from tui.host.shift_settings import OBSERVER
from tui.link.remote import BARRED, ENDED, LOST, STARTING, RemoteLink

_END, _LEAVE = "end", "leave"
_HEADINGS = {
    STARTING: "STARTING",
    LOST: "NO CONTACT WITH THE PLANT",
    ENDED: "THE SHIFT IS OVER",
    BARRED: "TURNED AWAY",
}
_WITHOUT_HOST = ("log-back", "log-forward", "redraw")
_SHORT_WAIT = 2.0  # seconds for which a typed `wait` keeps the keys that follow it waiting


class HostedScreen(ConsoleScreen):
    """Someone who is `confined` shares the owner's account, and may not write files or end it."""

    link: RemoteLink

    def __init__(self, link: RemoteLink, settings: Settings, confined: bool = False) -> None:
        super().__init__(link, settings)
        self.confined, self.cover = confined, PlanCover(settings.appearance)
        self._folder = None if confined else link.address.folder
        self._started_here = link.launch is not None

    def compose(self) -> Iterator[Widget]:
        yield from super().compose()
        yield self.cover

    def on_unmount(self) -> None:
        self.link.close()
        if self._folder and self.link.absent not in (LOST, ENDED):
            self.settings.left_running.add(self._folder.name)

    def arrange_panes(self) -> None:
        super().arrange_panes()
        self._draw_cover()

    def _draw_cover(self) -> None:
        """Hide the panes whose state may be stale. The log stays, since the past is still true."""
        link, absent = self.link, bool(self.link.absent)
        self.cover.display = absent
        self.notice.visible = self.footer.visible = self.timetable.visible = not absent
        if absent:
            above = (self.status, self.plan, self.boards, self.frame)
            rows = sum(int(pane.styles.height.value) for pane in above if pane.styles.height)
            self.cover.styles.height = max(rows, min(self.app.size.height, 9))
            keys = [("Enter", "resume it")] if self._can_resume() else []
            keys.append((self.keymap.shown("quit"), "leave"))
            about = f"Shift {link.address.name} at {self.station.title}."
            trying = "Trying again." if link.absent == LOST else ""
            text = " ".join(filter(None, (about, link.why, trying)))
            self.cover.show(_HEADINGS[link.absent], text, keys, bad=link.absent == LOST)

    @property
    def workable(self) -> bool:
        return not self.link.absent

    def _can_resume(self) -> bool:
        folder = self._folder
        stopped = folder is not None and folder.recording.exists() and folder.pid() is None
        return stopped and self.link.absent != STARTING

    def show(self, events: list[Event], afresh: bool) -> None:
        link = self.link
        if link.absent or self.cover.display:
            self.chooser.close()
            self._draw_cover()
        if link.absent:
            return
        others = len(link.view["shift"]["present"]) - 1
        self.status.badges["role"] = link.role if others > 0 or not self._started_here else ""
        self.status.badges["others"] = f"+{others} here" if others > 0 else ""
        super().show(events, afresh)
        if afresh:
            self.arrange_panes()
        if link.notices:
            self.say(link.notices.pop(), bad=True)

    async def press(self, key: str) -> None:
        action = self.keymap.action(key, self.SCOPES)
        if not self.link.absent or action in _WITHOUT_HOST:
            await super().press(key)
        elif action == "quit":
            self.dismiss()
        elif key == "enter" and self._can_resume():
            self.link.resume()

    async def run_typed(self, command: str) -> None:
        """A long wait goes on behind the keys, so that a pause can cut it short."""
        if command.lower().split()[0] != "wait":
            return await super().run_typed(command)
        worker = self.run_worker(self.send(command), name="wait")
        finished = asyncio.ensure_future(worker.wait())
        finished.add_done_callback(lambda task: task.cancelled() or task.exception())
        if not (await asyncio.wait([finished], timeout=_SHORT_WAIT))[0]:
            self.say(f"The clock is running ahead. {self.keymap.shown('pause')} stops it.")
        return None

    async def action_save(self) -> None:
        if self.confined:
            self.say("This console cannot write files. The shift is being recorded.", bad=True)
        else:
            await super().action_save()

    async def action_quit(self) -> None:
        name, present = self.link.address.name, self.link.view["shift"]["present"]
        back = "" if self.confined else f"come back with: leverframe attach {name}"
        choices = [MenuItem("Leave it running", back, _LEAVE), MenuItem("Stay")]
        may_end = self._folder is not None and self.link.role != OBSERVER
        if may_end:
            about = "its recording is kept"
            if present[1:]:
                about = f"for all here: {', '.join(who for who, _ in present)}"
            choices.insert(0, MenuItem("End the shift", about, _END))
        # Enter alone ends only a shift that is this console's own affair.
        first = int(may_end and (not self._started_here or len(present) > 1))
        await self.chooser.ask(Question("Leave", choices, self._leave, first=first))

    async def _leave(self, choice: MenuItem) -> None:
        if choice.value == _END:
            report = await self.link.ask("report")
            if self.report(await self.link.request({"op": "stop"})):
                self._folder = None
                self.settings.left_running.discard(self.link.address.name)
                self.leave_with(report)
        elif choice.value:
            self.dismiss()
