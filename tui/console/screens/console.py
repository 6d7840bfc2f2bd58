"""The screen of a shift, with all of its actions."""

from __future__ import annotations

from tui.console.command_line import CommandLine, LogFilter
from tui.console.saving import offer_to_save
from tui.console.screens.help import HelpScreen
from tui.console.screens.lever_keys import LeverKeys
from tui.console.screens.route_keys import RouteKeys
from tui.console.widgets.chooser import MenuItem, Question
from tui.console.widgets.trains import movers
from tui.host.pacer import SPEEDS


class ConsoleScreen(LeverKeys, RouteKeys):
    # The plan

    async def action_find(self) -> None:
        view = self.link.view
        choices = [MenuItem(id, doing, colour=colour) for id, doing, colour in movers(view)]
        for id, spec in self.station.devices.items():
            handle = self.handles.working(id)
            facts = (spec.label, spec.kind, view["devices"].get(id))
            about = ", ".join(filter(None, (*facts, f"lever {handle.number}" if handle else "")))
            choices.append(MenuItem(id, about, handle))

        async def go_to(choice: MenuItem) -> None:
            if choice.value:
                self.select(choice.value)
            self.highlight(choice)
            drawn = self.plan.jump_to(choice.name)
            self.say(f"{choice.name}: {choice.about}.{'' if drawn else ' It is not on the plan.'}")

        await self.chooser.ask(Question("Find", choices, go_to, self.highlight))

    def action_overview(self) -> None:
        self.plan.overview = not self.plan.overview
        self.status.badges["overview"] = "overview" if self.plan.overview else ""
        self.status.redraw()
        self.arrange_panes()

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
        if command.lower() in ("help", "quit", "q"):
            await self.perform("help" if command.lower() == "help" else "quit")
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
        self.app.push_screen(HelpScreen(self.station, self.settings, self.actions, self.handles))

    async def action_quit(self) -> None:
        async def leave(choice: MenuItem) -> None:
            if choice.value:
                self.dismiss()

        choices = [MenuItem("End the shift", value=True), MenuItem("Stay")]
        await self.chooser.ask(Question("Leave", choices, leave))
