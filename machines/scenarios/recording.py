"""Turn what happens in a shift into the steps of a scenario that gives the same log again."""

from __future__ import annotations

import json
import re
import unicodedata
from collections.abc import Iterable, Iterator

import yaml

from machines.logic.journal import ACCIDENT, Event
from machines.scenarios.scenario import Step
from machines.shift.reply import Reply
from machines.shift.shift import SCRIPT, Shift
from machines.shift.waiting import LONGEST_WAIT
from machines.shift.words import Invalid, Words
from stations.errors import Place, printable
from stations.model import Station
from stations.units import show_duration

_NOWHERE = Place("recording")
ACCIDENT_EXPECTED = Step("expect accident", _NOWHERE)
_PLAIN = re.compile(r"\w[\w ./+'-]*")


class Recorder:
    """Work a new shift through `execute` and `advance`, and `steps` will repeat it.

    Steps are only added, except that a `wait` at the end grows as time passes. Questions, and
    commands that are mistyped, change nothing and are left out.
    """

    def __init__(self, shift: Shift) -> None:
        self.shift = shift
        self.steps: list[Step] = []
        self._noted = shift.now
        self._waited = 0  # the length of the last step, if that is a wait

    def execute(self, command: str, by: str = "") -> Reply:
        self._note_time()
        step = self.foresee(command, by)
        reply = self.shift.execute(unicodedata.normalize("NFC", command), signature(by))
        if step:
            self._add(step)
            self._noted = self.shift.now
        self._note(reply.events)
        return reply

    def advance(self, time: int) -> list[Event]:
        events = self.shift.advance(time)
        self._note(events)
        return events

    def take(self) -> list[Step]:
        """The steps so far, for someone who keeps them elsewhere. They are forgotten here."""
        steps, self.steps, self._waited = self.steps, [], 0
        return steps

    def repeat(self, steps: Iterable[Step]) -> None:
        """Go through steps again, whatever they expect, to carry on from where they end."""
        for step in steps:
            self.execute(step.text, step.by)

    def foresee(self, command: str, by: str = "") -> Step | None:
        """The step that a command would add, so that it can be kept before it is carried out."""
        shift = self.shift
        try:
            words = Words(command, shift.station)
            insisted = words.skip("refused")
            text = words.rest()
            if not insisted and shift.who_may(text) == SCRIPT:
                return Step("reset", _NOWHERE, signature(by)) if text.lower() == "reset" else None
            if shift.order(text).refusal():
                return Step(f"refused {text}", _NOWHERE, signature(by))
        except Invalid:
            return None
        return None if insisted else Step(text, _NOWHERE, signature(by))

    def _note(self, events: list[Event]) -> None:
        self._note_time()
        if any(event.kind == ACCIDENT for event in events):
            self._add(ACCIDENT_EXPECTED)

    def _note_time(self) -> None:
        while passed := min(self.shift.now - self._noted, LONGEST_WAIT):
            self._noted += passed
            if self._waited and self._waited + passed <= LONGEST_WAIT:
                passed += self._waited
                self.steps.pop()
            self._add(Step(f"wait {show_duration(passed)}", _NOWHERE))
            self._waited = passed

    def _add(self, step: Step) -> None:
        self.steps.append(step)
        self._waited = 0


def signature(by: str) -> str:
    """A name as a file can hold it."""
    return printable(" ".join(unicodedata.normalize("NFC", by).split()))


def scenario_text(
    station: Station, seed: int, steps: Iterable[Step], title: str = "", whole: bool = True
) -> str:
    """With `whole` the file holds the station; without, it names one from the library.

    The steps come last, so that `step_line` can add to the file.
    """
    lines = ["format: 1\n", f"station: {_scalar(station.name)}\n"]
    if title:
        lines.append(f"title: {_scalar(title)}\n")
    lines.append(f"seed: {seed}\n")
    if whole:
        lines += _station_lines(station.source)
    return "".join((*lines, "steps:\n", *map(step_line, steps)))


def step_line(step: Step) -> str:
    return f"  - {_scalar(step.text)}{f'  # by: {step.by}' if step.by else ''}\n"


def _scalar(text: str) -> str:
    text = printable(text.strip())
    return text if _PLAIN.fullmatch(text) else json.dumps(text, ensure_ascii=False)


def _station_lines(source: str) -> Iterator[str]:
    if any(mark in source for mark in "\x85\u2028\u2029\ufeff"):
        # YAML would break lines at these.
        yield "station-file: " + yaml.safe_dump(source, default_style='"', width=1 << 30)
        return
    yield "station-file: |2\n"
    for line in source.rstrip("\n").split("\n"):
        yield f"  {line}\n" if line else "\n"
