"""`wait next`: let time pass until there is something for the signaller to do."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from machines.logic.guards import NEVER
from machines.logic.journal import Event
from machines.shift.guidance import guidance
from machines.shift.needs import Need
from machines.shift.reply import FAILED, Reply
from stations.units import DAY, SECOND

if TYPE_CHECKING:
    from machines.shift.shift import Shift

GLANCE = 5 * SECOND  # between looks while nothing happens, since a booked time may draw near


class WaitNext:
    """If there is something to do already it says so, and no time passes. Asked again, it passes
    that over. `needs` stands in for the guidance, where a lesson has its own."""

    def __init__(
        self, shift: Shift, needs: Callable[[], list[Need]] | None = None, longest: int = DAY
    ) -> None:
        self.shift, self._needs = shift, needs or (lambda: guidance(shift))
        self._scripted = needs is not None
        self.since, self.limit = shift.now, shift.now + longest
        self._accidents, self._seen = len(shift.accidents), self._last_event()
        # Where all is automatic there is only watching to do, and that begins with an arrival.
        arrivals = [call.time for call in shift.field.traffic.due.values()]
        self._watching = bool(arrivals) and not needs and _runs_itself(shift)
        if self._watching:
            self.limit = min(self.limit, *arrivals)
        tasks = self._tasks()
        self.found = next((n for key, n in tasks.items() if key not in shift.passed_over), None)
        shift.passed_over = list(tasks)
        self.over = self.found is not None or self._at_rest()

    def _tasks(self) -> dict[str, Need]:
        return {f"{need.subject}: {need.command}": need for need in self._needs() if need.command}

    def _last_event(self) -> Event | None:
        events = self.shift.plant.journal.fresh or self.shift.log
        return events[-1] if events else None

    def run(self, enough: Callable[[], bool] | None = None) -> None:
        """To its end, or until `enough` says that it is another's turn."""
        while not self.over:
            self.shift.run_until(self.next_look())
            self.look()
            if enough and enough():
                return

    def next_look(self) -> int:
        """The time to run to before the next `look`: a whole second, as a clock shows it."""
        now, event = self.shift.now, self.shift.clock.next_time()
        field = self.shift.field
        busy = self._scripted or field.traffic.working or field.vessels
        glance = now - now % GLANCE + GLANCE if busy else self.limit
        return min(self.limit, glance, glance if event is None else event + -event % SECOND)

    def look(self) -> None:
        shift, last = self.shift, self._last_event()
        accident = len(shift.accidents) > self._accidents
        self.over = shift.now >= self.limit or accident or self._at_rest()
        if self.over or last is not self._seen or not shift.now % GLANCE:
            self._seen, tasks = last, self._tasks()
            self.found = next((n for key, n in tasks.items() if key not in shift.passed_over), None)
            shift.passed_over = [key for key in shift.passed_over if key in tasks]
            self.over = self.over or self.found is not None

    def _at_rest(self) -> bool:
        """An exercise has a script of its own, which may yet make something happen."""
        return not self._scripted and self.shift.clock.next_time() is None

    def reply(self) -> Reply:
        need, reply = self.found, Reply()
        if need:
            reply.details["next"] = {"text": need.text, "command": need.command}
            if self.shift.now == self.since:
                reply.reason = f"There is something to do now. {need.text} Skip again to leave it."
        elif self.shift.now == self.since:
            return Reply(error=FAILED, reason="Nothing more is due to happen by itself.")
        elif self.shift.now >= self.limit and not self._watching:
            reply.reason = "Nothing new has needed you in all that time."
        return reply


def _runs_itself(shift: Shift) -> bool:
    routes, dispatcher = shift.plant.routes.values(), shift.dispatcher
    automatic = all(route.called() is not NEVER for route in routes) and not dispatcher.bridges
    return automatic or (dispatcher.on and all(dispatcher.exceptions.values()))
