"""The console of a shift that runs in a host: it may be shared, left running, or out of reach."""

from __future__ import annotations

import asyncio

from machines.logic.journal import Event
from tui.console.screens.covered import CoveredScreen
from tui.console.settings import Settings
from tui.console.widgets.chooser import MenuItem, Question
from tui.host.shift_settings import OBSERVER, OPERATOR
from tui.link.remote import ENDED, LOST, STARTING, RemoteLink

_END, _LEAVE = "end", "leave"
_SHORT_WAIT = 2.0  # seconds for which a typed `wait` keeps the keys that follow it waiting


class HostedScreen(CoveredScreen):
    link: RemoteLink

    def __init__(self, link: RemoteLink, settings: Settings) -> None:
        super().__init__(link, settings, f"Shift {link.address.name} at {link.station.title}.")
        self._folder = None if settings.confined else link.address.folder
        self._started_here, self._role = link.launch is not None, ""

    async def on_mount(self) -> None:
        """This runs before the link is opened, so a large plan is laid out as its host starts."""
        self.arrange_panes()
        if height := self.plan.styles.height:
            self.plan.prepare(self.app.size.width, int(height.value))

    def on_unmount(self) -> None:
        self.link.close()
        if self._folder and self.link.absent not in (LOST, ENDED):
            self.settings.left_running.add(self._folder.name)

    def keys_without_host(self) -> list[tuple[str, str]]:
        resume = [("Enter", "resume it")] if self._can_resume() else []
        return [*resume, *super().keys_without_host()]

    def _can_resume(self) -> bool:
        folder = self._folder
        stopped = folder is not None and folder.recording.exists() and folder.pid() is None
        return stopped and self.link.absent != STARTING

    def show(self, events: list[Event], afresh: bool) -> None:
        link = self.link
        if link.absent:
            return super().show(events, afresh)
        others = len(link.view["shift"]["present"]) - 1
        self.status.badges["role"] = link.role if others > 0 or not self._started_here else ""
        self.status.badges["others"] = f"+{others} here" if others > 0 else ""
        super().show(events, afresh)
        was, self._role = self._role, link.role
        if link.notices:
            self.say(link.notices.pop(), bad=True)
        elif was and was != link.role:
            self.say(f"You are now an {link.role}.")
        return None

    def advice(self) -> list[str]:
        """It names nothing that this role may not do."""
        first = next(iter(self.link.view["hint"]["command"].split()), "")
        if self.link.role == OBSERVER:
            return ["As an observer you can watch, but not work the plant."]
        if self.link.role == OPERATOR and first:
            from machines.shift.outside_commands import is_outside  # Late, for start-up time.

            if is_outside(self.station, first):
                return ["Only an instructor can put that right."]
        return super().advice()

    async def press(self, key: str) -> None:
        if self.link.absent and key == "enter" and self._can_resume():
            self.link.resume()
        else:
            await super().press(key)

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

    async def action_quit(self) -> None:
        name, present = self.link.address.name, self.link.view["shift"]["present"]
        back = "" if self.settings.confined else f"come back with: leverframe attach {name}"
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
