"""Find every mistyped command and condition of a lesson, without playing it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING

from machines.scenarios.failure import mistake
from machines.scenarios.scenario import Step
from machines.shift import operator_commands, outside_commands, script_commands
from machines.shift.expectations import read_expectation
from machines.shift.shift import Shift
from machines.shift.waiting import is_wait
from machines.shift.words import Invalid
from machines.training.permits import Permits
from machines.training.script_waits import ScriptWait
from stations.errors import Problem, suggest
from stations.model import Station
from stations.timetable import booked_names
from stations.units import fold

if TYPE_CHECKING:
    from machines.training.lesson import Task


class LessonChecker:
    def __init__(self, station: Station) -> None:
        self.station, self.shift = station, Shift(station)

    def problems(
        self,
        setup: Sequence[Step],
        tasks: Sequence[Task],
        patterns: Sequence[Step],
        permits: Permits,
    ) -> list[Problem]:
        own = [step for task in tasks for step in (*task.tries, *task.solution)]
        steps = [*setup, *(step for task in tasks for step in task.meanwhile), *own]
        conditions = [step for task in tasks for step in (*task.done, *task.never)]
        self._learn_names([*steps, *conditions])
        found = [
            *_failing(steps, self._step),
            *_failing([step for task in tasks for step in task.tries], self._order),
            *_failing(conditions, self._condition),
            *_failing(patterns, self._pattern),
        ]
        for step in own:
            if permits.objection(step.text.removeprefix("refused ")):
                cause = f"'{step.text}' is switched off for the trainee"
                found.append(Problem(step.place, cause, "Name it under 'allow'."))
        return found

    def _learn_names(self, steps: Sequence[Step]) -> None:
        """Each train and vessel that may come is taken as gone, so that its name is known."""
        texts = [fold(step.text).replace("(", " ").replace(")", " ").split() for step in steps]
        names = {w[1] for w in texts if w[2:3] == ["from"] and w[0] in ("train", "vessel")}
        names |= booked_names(self.station)
        for word in (word for words in texts for word in words):
            stem = word.removesuffix("-cars")
            head, _, run = stem.rpartition("-")
            if stem in names or (run.isdigit() and head in names):
                self.shift.field.roster.remember_gone(word)

    def _step(self, text: str) -> None:
        verb, _, rest = text.partition(" ")
        if is_wait(text):
            if watch := ScriptWait(self.shift, text).watch:
                self._condition(watch.text)
        elif verb.lower() == "expect":
            self._condition(rest)
        else:
            self._order(rest if verb.lower() == "refused" else text)

    def _order(self, text: str) -> None:
        try:
            self.shift.order(text)
        except Invalid as error:
            known = (word for word in text.split()[1:] if self.shift.field.state_of(word))
            absent = (each for name in known for each in (f"{name} has gone", f" '{name}'."))
            if not any(each in str(error) for each in absent):
                raise

    def _condition(self, text: str) -> None:
        read_expectation(self.shift, text)

    def _pattern(self, text: str) -> None:
        first = text.split()[0]
        verbs = (*operator_commands.VERBS, *outside_commands.VERBS, *script_commands.VERBS)
        if first.lower() not in (*verbs, "*") and not self.station.find(first):
            fix = suggest(first, (*verbs, *self.station.devices))
            raise Invalid(f"'{first}' is neither a command nor a device", fix)


def _failing(steps: Sequence[Step], read: Callable[[str], None]) -> Iterator[Problem]:
    for step in steps:
        try:
            read(step.text)
        except Invalid as error:
            yield mistake(step, str(error))
