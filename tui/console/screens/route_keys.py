"""The actions on routes and traffic."""

from __future__ import annotations

from machines.views.sources import sources
from machines.views.types import EntryAnswer, ExitAnswer
from tui.console.handles import source_name
from tui.console.plain_words import state_in_words, step_in_words
from tui.console.route_question import RouteEnd, RouteQuestion
from tui.console.screens.shift_screen import ShiftScreen
from tui.console.widgets.chooser import MenuItem, Question
from tui.console.widgets.timetable import Columns, entries
from tui.panel.appearance import GREEN, ORANGE
from tui.panel.describers import describers_in


def _end(exit: ExitAnswer) -> RouteEnd:
    routes = exit["routes"]
    return RouteEnd(
        exit["id"], routes[-1], exit["booked"], "", exit["command"], routes, exit["blocked_by"]
    )


def _about(entry: EntryAnswer) -> str:
    about = f"{entry['place']}, {state_in_words(entry['state'])}"
    return f"{about}, for {entry['train']}" if entry["train"] else about


class RouteKeys(ShiftScreen):
    # False where a lesson wants the exit found.
    suggests_exits = True

    def _booking(self, entry: EntryAnswer) -> str:
        train = describers_in(self.link.view).get(entry["train"], entry["train"])
        return train and f"for {train}" + (f", to {entry['booking']}" if entry["booking"] else "")

    def highlight(self, choice: MenuItem | None) -> None:
        self.plan.mark([choice.name] if choice else ())
        if choice:
            self.plan.jump_to(choice.name)

    def _preview(self, choice: MenuItem | None) -> None:
        self.plan.preview(choice.value["routes"] if choice else ())

    async def action_route(self) -> None:
        """The bar starts on what the hint suggests."""
        found = await self.link.ask("entries")
        if not found:
            self.say("This station has no routes to set.")
            return
        choices = [
            MenuItem(e["id"], _about(e), RouteEnd(e["id"], e["id"], e["booked"], self._booking(e)))
            for e in found
        ]
        hinted = self.link.view["hint"]["command"]
        starts = (i for i, c in enumerate(choices) if hinted.startswith(f"route {c.name} "))

        async def pick_exit(entry: MenuItem) -> None:
            await self._pick_exit(entry.name, entry.value.booking)

        lines, first = self.station.track.lines, next(starts, 0)
        await self.chooser.ask(
            RouteQuestion("Entrance", choices, pick_exit, self.plan, first, lines)
        )

    async def route_from(self, entry: str) -> None:
        found = (each for each in await self.link.ask("entries") if each["id"] == entry)
        await self._pick_exit(entry, next(map(self._booking, found), ""))

    async def _pick_exit(self, entry: str, booking: str) -> None:
        exits = await self.link.ask("exits", entry)
        choices = [
            MenuItem(each["id"], each["about"], _end(each), ORANGE if each["refusal"] else GREEN)
            for each in exits
        ]
        hinted = self.link.view["hint"]["command"]
        best = [i for i, each in enumerate(exits) if each["command"] == hinted]
        best += [i for i, each in enumerate(exits) if each["booked"]]

        async def set_route(exit: MenuItem) -> None:
            await self.send(exit.value.command)

        first = next(iter(best), 0) if self.suggests_exits else -1
        question = RouteQuestion(f"Exit from {entry}", choices, set_route, self.plan, first)
        question.detail = booking
        if not self.suggests_exits:
            question.title, question.guide = f"Find the exit from {entry}", "None is chosen for you"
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
        pen, width = self.chooser.pen, self.app.size.width - 2  # less the scroll bar and a gap

        def choices() -> list[MenuItem]:
            listed = entries(self.link.view, self.station.options.start)
            columns = Columns(pen, listed, width)
            question.columns = columns.heads()
            return [
                MenuItem(columns.booking(each.cells), columns.remark(each), each.id, each.colour)
                for each in listed
            ]

        def look(choice: MenuItem | None) -> None:
            self.highlight(choice and MenuItem(choice.value))
            question.detail = choice.value if choice else ""

        async def route(choice: MenuItem) -> None:
            await self.route_train(choice.value)

        question = Question("Timetable", choices, route, look)
        question.empty = "No train is here or due."
        if self.may("route"):
            question.guide = "Enter sets its route, Esc closes"
        await self.chooser.ask(question)

    async def route_train(self, id: str) -> None:
        """Where routes may not be set, it only shows where the train is."""
        if not self.may("route") or id in self.link.view["vessels"]:
            self.highlight(MenuItem(id))
            return
        booked = await self.link.ask("booked", id)
        if booked["command"] and not self.suggests_exits:
            await self.route_from(booked["command"].split()[1])
        elif not booked["command"]:
            self.say(booked["text"])
        elif await self.send(booked["command"]):
            self.say(f"{id}: {step_in_words(booked['command'])}")

    async def action_send(self) -> None:
        async def send(choice: MenuItem) -> None:
            await self.send((await self.link.ask("arrivals"))[choice.value])

        choices = [
            MenuItem(source_name(what, place), value=index)
            for index, (what, place) in enumerate(sources(self.station))
        ]
        await self.chooser.ask(Question("Send", choices, send))
