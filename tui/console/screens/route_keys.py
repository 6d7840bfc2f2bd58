"""The actions on routes and traffic."""

from __future__ import annotations

from machines.views.enquiries import sources
from tui.console.handles import source_name
from tui.console.screens.shift_screen import ShiftScreen
from tui.console.widgets.chooser import MenuItem, Question
from tui.console.widgets.trains import movers
from tui.panel.appearance import GREEN, ORANGE


class RouteKeys(ShiftScreen):
    def highlight(self, choice: MenuItem | None) -> None:
        self.plan.mark([choice.name] if choice else ())
        if choice:
            self.plan.jump_to(choice.name)

    def _preview(self, choice: MenuItem | None) -> None:
        self.plan.preview(choice.value["routes"] if choice else ())
        self.plan.blame(choice.value.get("blocked_by", ()) if choice else ())

    async def action_route(self) -> None:
        """The bar starts on what the hint suggests."""
        choices = [MenuItem(each["id"], each["about"]) for each in await self.link.ask("entries")]
        if not choices:
            self.say("This station has no routes to set.")
            return
        hinted = self.link.view["hint"]["command"]
        starts = (i for i, c in enumerate(choices) if hinted.startswith(f"route {c.name} "))

        async def pick_exit(entry: MenuItem) -> None:
            await self._pick_exit(entry.name, hinted)

        await self.chooser.ask(
            Question("Route from", choices, pick_exit, self.highlight, next(starts, 0))
        )

    async def _pick_exit(self, entry: str, hinted: str) -> None:
        choices = [
            MenuItem(each["id"], each["about"], each, ORANGE if each["refusal"] else GREEN)
            for each in await self.link.ask("exits", entry)
        ]
        first = next((i for i, c in enumerate(choices) if c.value["command"] == hinted), 0)

        async def set_route(exit: MenuItem) -> None:
            await self.send(exit.value["command"])

        question = Question(f"Route from {entry} to", choices, set_route, self._preview, first)
        question.guide = "Enter sets, Esc closes"
        await self.chooser.ask(question)

    async def action_cancel(self) -> None:
        found = await self.link.ask("cancellable")
        if not found:
            self.say("No route is waiting for a train, so there is none to cancel.")
            return

        async def cancel(choice: MenuItem) -> None:
            await self.send(f"cancel {choice.name}")

        choices = [MenuItem(each["id"], each["about"], each) for each in found]
        await self.chooser.ask(Question("Cancel from", choices, cancel, self._preview))

    async def action_auto(self) -> None:
        await self.send(f"auto {'off' if self.link.view['working']['auto'] else 'on'}")

    async def action_acknowledge(self) -> None:
        if self.link.view["alarms"]:
            await self.send("acknowledge")
        else:
            self.say("There are no alarms.")

    async def action_trains(self) -> None:
        def choices() -> list[MenuItem]:
            return [
                MenuItem(id, doing, colour=colour) for id, doing, colour in movers(self.link.view)
            ]

        async def go_to(choice: MenuItem) -> None:
            self.highlight(choice)

        question = Question("Traffic", choices, go_to, self.highlight)
        question.empty = "No train or vessel is here."
        await self.chooser.ask(question)

    async def action_send(self) -> None:
        async def send(choice: MenuItem) -> None:
            await self.send((await self.link.ask("arrivals"))[choice.value])

        choices = [
            MenuItem(source_name(what, place), value=index)
            for index, (what, place) in enumerate(sources(self.station))
        ]
        await self.chooser.ask(Question("Send", choices, send))
