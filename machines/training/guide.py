"""Follow a trainee through a model solution, to know which of its steps comes next."""

from __future__ import annotations

from collections.abc import Sequence

from machines.logic.checkpoint import Data
from machines.logic.orders import Order
from machines.scenarios.scenario import Step
from machines.shift.shift import Shift
from machines.shift.waiting import is_wait
from machines.shift.words import Invalid, plain_words
from machines.training.script_waits import ScriptWait


def same_move(one: Order, other: Order) -> bool:
    """Whether two orders make the same move, however they were worded."""
    return any(step in other.steps for step in one.steps[:1])


def order_for(shift: Shift, command: str) -> Order | None:
    """None if it names a train that is not here."""
    try:
        return shift.order(command)
    except Invalid:
        return None


class Guide:
    """Tracks the next step of a solution, for hints. Tasks are not judged by it."""

    def __init__(self, shift: Shift, solution: Sequence[Step]) -> None:
        texts = (step.text for step in solution)
        self.shift, self.steps = shift, [t for t in texts if plain_words(t)[0] != "expect"]
        self._at = 0
        self._wait: ScriptWait | None = None
        self._given: set[int] = set()

    def save(self) -> Data:
        wait = self._wait and self._wait.save()
        return {"at": self._at, "wait": wait, "given": sorted(self._given)}

    def load(self, data: Data) -> None:
        self._at, self._given = data["at"], set(data["given"])
        self._wait = ScriptWait.loaded(self.shift, data["wait"])

    def follow(self) -> None:
        """Pass over the steps that the plant shows to be done."""
        while self._at < len(self.steps) and self._is_done(self.steps[self._at]):
            self._at, self._wait = self._at + 1, None

    def _is_done(self, step: str) -> bool:
        if is_wait(step):
            self._wait = self._wait or ScriptWait(self.shift, step)
            return self._wait.over()
        if self._at in self._given:
            return True
        verb = plain_words(step)[0]
        if verb == "acknowledge":
            return all(alarm.acknowledged for alarm in self.shift.plant.alarms.active.values())
        order = order_for(self.shift, _bare(step))
        if order is None or order.impossible or verb in ("refused", "train", "authorise", "auto"):
            return False
        return not order.steps

    def heed(self, command: str, order: Order, accepted: bool) -> bool:
        """True if the command is one of the steps to come."""
        for index in range(self._at, len(self.steps)):
            step = self.steps[index]
            if index in self._given or is_wait(step) or accepted == (_bare(step) != step):
                continue
            model = order_for(self.shift, _bare(step))
            if plain_words(_bare(step)) == plain_words(command) or (
                model and same_move(model, order)
            ):
                # One given out of turn is judged by the plant's state when its turn comes.
                if not any(map(is_wait, self.steps[self._at : index])):
                    self._given.add(index)
                return True
        return False

    def go_back_for(self, order: Order, homeward: bool) -> None:
        """An order that was carried out may have undone a step. One that only takes back a stray
        move is `homeward`, and undoes nothing that the solution has since waited on."""
        moved = [device for device, _ in order.steps]
        for index, step in enumerate(self.steps[: self._at]):
            spent = homeward and any(map(is_wait, self.steps[index : self._at]))
            model = None if spent or is_wait(step) else order_for(self.shift, step)
            undone = model and model.steps and model.steps[0][0] in moved
            if model and undone and not same_move(model, order):
                self._at, self._wait = index, None
                self._given = {each for each in self._given if each < index}
                return

    def next_command(self) -> str:
        """The step to take now; "" while the solution waits."""
        self.follow()
        step = next(iter(self.steps[self._at :]), "wait")
        return "" if is_wait(step) else _bare(step)

    def meant_to_fail(self) -> bool:
        return any(_bare(step) != step for step in self.steps[self._at : self._at + 1])


def _bare(step: str) -> str:
    verb, _, rest = step.partition(" ")
    return rest if verb.lower() == "refused" else step
