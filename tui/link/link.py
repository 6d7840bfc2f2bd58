"""The one interface between a console and its shift."""

from __future__ import annotations

import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from pathlib import Path
from typing import Literal, overload

from machines.logic.journal import Event
from machines.scenarios.scenario import Scenario, parse_scenario
from machines.shift.reply import Report
from machines.views.types import (
    Answer,
    BookedAnswer,
    CancellableAnswer,
    EntryAnswer,
    ExitAnswer,
    HoldsAnswer,
    StayAnswer,
    View,
)
from stations.model import Station
from stations.units import SECOND
from tui.host.messages import Request, Response, Update, pace_request
from tui.host.updates import applied, empty_view

# Told the new lines of the log, and whether they replace the old ones. The view is the link's.
Listener = Callable[[list[Event], bool], None]


class Unanswered(Exception):
    """An enquiry got an error, which this carries."""


class Link(ABC):
    """A subclass carries messages: it passes each snapshot and update to `receive`."""

    # While a host is out of reach, a word for that and a sentence. The view is then old.
    absent = why = ""

    def __init__(self, station: Station, wall: Callable[[], float] = time.monotonic) -> None:
        self.station, self.wall = station, wall
        self.view: View = empty_view()
        self.listeners: list[Listener] = []
        self._heard = wall()

    @abstractmethod
    async def open(self) -> None:
        """Returns once the snapshot has been received."""

    @abstractmethod
    async def follow(self) -> None:
        """Receive updates until cancelled."""

    @abstractmethod
    async def request(self, request: Request) -> Response:
        """Whatever the request changed has been received by the time that this returns."""

    def receive(self, update: Update) -> None:
        self.view, self._heard = applied(self.view, update), self.wall()
        events = [Event(*fields) for fields in update["events"]]
        for listener in self.listeners:
            listener(events, update["snapshot"])

    def time_of_day(self) -> int:
        """A quiet plant sends nothing, so between updates the clock is reckoned here."""
        pace = self.view["pace"]
        passed = 0.0 if pace["paused"] else (self.wall() - self._heard) * pace["speed"]
        return int(self.view["clock"]["time-of-day"] + passed * SECOND)

    async def send(self, command: str) -> Response:
        return await self.request({"op": "command", "text": command})

    @overload
    async def ask(self, about: Literal["completions"], subject: str = "") -> list[list[str]]: ...
    @overload
    async def ask(self, about: Literal["arrivals"], subject: str = "") -> list[str]: ...
    @overload
    async def ask(self, about: Literal["holds"], subject: str = "") -> HoldsAnswer: ...
    @overload
    async def ask(self, about: Literal["entries"], subject: str = "") -> list[EntryAnswer]: ...
    @overload
    async def ask(self, about: Literal["exits"], subject: str = "") -> list[ExitAnswer]: ...
    @overload
    async def ask(
        self, about: Literal["cancellable"], subject: str = ""
    ) -> list[CancellableAnswer]: ...
    @overload
    async def ask(self, about: Literal["platforms"], subject: str = "") -> list[StayAnswer]: ...
    @overload
    async def ask(self, about: Literal["booked"], subject: str = "") -> BookedAnswer: ...
    @overload
    async def ask(self, about: Literal["report"], subject: str = "") -> Report: ...
    async def ask(self, about: str, subject: str = "") -> Answer:
        reply = await self.request({"op": "ask", "about": about, "subject": subject})
        if not reply["ok"]:
            raise Unanswered(reply["reason"])
        answer: Answer = reply["answer"]
        return answer

    async def scenario(self) -> Scenario:
        """The shift so far."""
        reply = await self.request({"op": "recording"})
        if not reply["ok"]:
            raise Unanswered(reply["reason"])
        return parse_scenario(reply["text"], Path(self.station.name))

    async def pace(self, paused: bool | None = None, speed: float | None = None) -> Response:
        return await self.request(pace_request(paused, speed))

    async def skip(self) -> Response:
        return await self.request({"op": "skip"})
