"""The screen of a shift, with all of its actions."""

from __future__ import annotations

from machines.shift.reply import Report
from stations.units import show_clock
from tui.console.command_line import CommandLine, LogFilter
from tui.console.plain_words import state_in_words
from tui.console.screens.pointer import Pointer
from tui.console.widgets.chooser import MenuItem, Question
from tui.console.widgets.timetable import entries
from tui.host.shift_settings import SPEEDS

_AS_ACTIONS = {
    "help": "help",
    "quit": "quit",
    "q": "quit",
    "timetable": "trains",
    "report": "report",
}


class ConsoleScreen(Pointer):
    _place = -1

    # The plan

    async def action_find(self) -> None:
        view = self.link.view
        here = (each for each in entries(view, 0) if each.id in {*view["trains"], *view["vessels"]})
        choices = [MenuItem(name, "place") for name in self._places()]
        choices += [MenuItem(each.id, each.doing, colour=each.colour) for each in here]
        for id, spec in self.station.devices.items():
            handle = self.handles.working(id)
            facts = (spec.label, spec.kind, state_in_words(view["devices"].get(id, "")))
            about = ", ".join(filter(None, (*facts, f"lever {handle.number}" if handle else "")))
            choices.append(MenuItem(id, about, handle))

        async def go_to(choice: MenuItem) -> None:
            if choice.value:
                self.select(choice.value)
            self.highlight(choice)
            drawn = self.plan.jump_to(choice.name)
            if choice.name in (places := self._places()):
                self._place = places.index(choice.name)
            self.say(f"{choice.name}: {choice.about}.{'' if drawn else ' It is not on the plan.'}")

        await self.chooser.ask(Question("Find", choices, go_to, self.highlight))

    def action_overview(self) -> None:
        self.plan.overview = not self.plan.overview
        self.status.badges["overview"] = "overview" if self.plan.overview else ""
        self.status.redraw()
        self.arrange_panes()

    def action_fold(self) -> None:
        self.folded, self.enlarged = self.frame.size.height != 1 or bool(self.enlarged), ""
        if not self.handles:
            self.folded = self.boards.display
        self.arrange_panes()

    def action_follow(self) -> None:
        if not self.plan.follow_again(self.link.view["hint"]["train"]):
            self.say("No train needs you just now. The plan will go to the next that does.")

    def action_names(self) -> None:
        self.plan.all_names = not self.plan.all_names

    def _places(self) -> list[str]:
        """What the drawing names in words of its own, from west to east."""
        captions = sorted(self.station.drawing.sheet.captions, key=lambda each: each.cell)
        return list(dict.fromkeys(each.text for each in captions))

    def _go_to_place(self, step: int) -> None:
        places = self._places() or list(self.station.track.lines)
        if not places:
            self.say("This station names no places.")
            return
        self._place = (max(self._place, -1 if step > 0 else 0) + step) % len(places)
        self.plan.jump_to(places[self._place])
        self.plan.following = False
        self.say(f"{places[self._place]}: place {self._place + 1} of {len(places)}.")

    def action_next_place(self) -> None:
        self._go_to_place(1)

    def action_previous_place(self) -> None:
        self._go_to_place(-1)

    def action_boards(self) -> None:
        self.enlarge("boards")

    def enlarge(self, pane: str) -> None:
        self.enlarged = "" if self.enlarged == pane else pane
        self.arrange_panes()

    def _pan(self, across: int, down: int) -> None:
        width, height = self.plan.size
        self.plan.pan(across * max(width // 4, 1), down * max(height // 3, 1))

    def action_pan_left(self) -> None:
        self._pan(-1, 0)

    def action_pan_right(self) -> None:
        self._pan(1, 0)

    def action_pan_up(self) -> None:
        self._pan(0, -1)

    def action_pan_down(self) -> None:
        self._pan(0, 1)

    # Looking ahead and back. These screens and the help are imported late, for start-up time.

    async def action_platforms(self) -> None:
        from tui.console.screens.platform_chart import PlatformScreen

        stays = await self.link.ask("platforms")
        self.app.push_screen(PlatformScreen(self.link, self.settings, stays))

    def _report_title(self) -> str:
        start, now = self.station.options.start, self.link.view["clock"]["time-of-day"]
        return f"{self.station.title}, {show_clock(start)[:5]} to {show_clock(now)[:5]}"

    async def action_report(self) -> None:
        from tui.console.screens.report import ReportScreen

        report = await self.link.ask("report")
        self.app.push_screen(ReportScreen(self._report_title(), report, self.settings))

    def leave_with(self, report: Report) -> None:
        """The report stands over the screen that lies beneath, or else is left on the terminal."""
        from tui.console.screens.report import ReportScreen, report_text

        app, title = self.app, self._report_title()
        last = len(app.screen_stack) <= 2  # Textual has a screen of its own at the bottom.
        self.dismiss()
        if last:
            self.settings.reports.append(report_text(title, report))
        else:
            app.push_screen(ReportScreen(title, report, self.settings))

    # Time

    async def action_pause(self) -> None:
        self.report(await self.link.pace(paused=not self.link.view["pace"]["paused"]))

    async def action_faster(self) -> None:
        faster = (speed for speed in SPEEDS if speed > self.link.view["pace"]["speed"])
        self.report(await self.link.pace(speed=min(faster, default=SPEEDS[-1])))

    async def action_slower(self) -> None:
        slower = (speed for speed in SPEEDS if speed < self.link.view["pace"]["speed"])
        self.report(await self.link.pace(speed=max(slower, default=SPEEDS[0])))

    async def action_skip(self) -> None:
        self.report(await self.link.skip())

    # The log

    def action_log_back(self) -> None:
        self.event_log.scroll_pages(-1)

    def action_log_forward(self) -> None:
        self.event_log.scroll_pages(1)

    async def action_filter(self) -> None:
        await self.chooser.ask(LogFilter(self.event_log))

    def action_zoom(self) -> None:
        self.enlarge("log")

    # The console itself

    async def action_command(self) -> None:
        await self.chooser.ask(CommandLine(self.link, self.settings.history, self.run_typed))

    async def run_typed(self, command: str) -> None:
        word = command.lower()
        if word in _AS_ACTIONS and (word in ("help", "quit", "q") or not self.station.find(word)):
            await self.perform(_AS_ACTIONS[word])
            return
        reply = await self.link.send(command)
        if "state" in reply:
            self.say("; ".join(f"{id} {state}" for id, state in reply["state"].items()))
        elif reply["ok"] and command.lower().startswith("expect "):
            self.say("It is so.")
        self.report(reply)

    async def action_palette(self) -> None:
        choices = [
            MenuItem(action.help, self.keymap.shown(action.name), action.name)
            for action in self.actions
            if action.name != "palette"
        ]

        async def perform(choice: MenuItem) -> None:
            await self.perform(choice.value)

        await self.chooser.ask(Question("Palette", choices, perform))

    async def action_save(self) -> None:
        from tui.console.saving import offer_to_save  # Late, for start-up time.

        if self.settings.confined:
            self.say("This console cannot write files. Your work is being recorded.", bad=True)
        else:
            await offer_to_save(self, await self.link.scenario())

    def action_clear(self) -> None:
        self.plan.mark(())
        self.event_log.set_filter("")
        self.event_log.follow()

    def action_bell(self) -> None:
        self.settings.bell = not self.settings.bell
        on = "on: it rings for alarms, sirens and bells" if self.settings.bell else "off"
        self.say(f"The terminal bell is {on}.")

    def action_help(self) -> None:
        from tui.console.screens.help import shift_help

        self.app.push_screen(shift_help(self.station, self.settings, self.actions, self.handles))

    async def action_quit(self) -> None:
        async def leave(choice: MenuItem) -> None:
            if choice.value:
                self.leave_with(await self.link.ask("report"))

        choices = [MenuItem("End the shift", value=True), MenuItem("Stay")]
        await self.chooser.ask(Question("Leave", choices, leave))
