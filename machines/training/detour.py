"""The levers that a trainee has moved off the model solution's path, and where each belongs."""

from __future__ import annotations

from collections.abc import Iterator

from machines.logic.checkpoint import Data
from machines.routes import levers
from machines.shift.shift import Shift

Frame = dict[int, str]
# Each way back that is offered has to be tried out first.
_TRIED_SINGLY = 4


class Detour:
    def __init__(self, shift: Shift) -> None:
        self.shift, self.taken = shift, False
        self._homes: Frame = {}

    def save(self) -> Data:
        return {"taken": self.taken, "homes": [list(each) for each in self._homes.items()]}

    def load(self, data: Data) -> None:
        self.taken, self._homes = data["taken"], dict(data["homes"])

    def moved(self) -> Frame:
        """Where each lever stands that the trainee has moved out of turn."""
        now = self.frame()
        return {number: now[number] for number, home in self._homes.items() if now[number] != home}

    def frame(self) -> Frame:
        """What every lever asks for. One that is spent asks nothing, so it is no detour."""
        manager = self.shift.manager
        return {n: levers.asked(manager, each) for n, each in manager.station.levers.items()}

    def note(self, before: Frame, on_the_path: bool) -> bool:
        """After a command, with the frame as it stood before. True if it put a lever home."""
        homeward = False
        self.taken |= not on_the_path
        for number, position in self.frame().items():
            if position != before[number]:
                home = self._homes.pop(number, before[number])
                homeward |= position == home
                if position != home and not on_the_path:
                    self._homes[number] = home
        return homeward

    def ways_back(self) -> Iterator[tuple[str, ...]]:
        """Sets of moves that might lead back, the least trouble first. The first is empty."""
        now, homes = self.frame(), reversed(self._homes.items())
        moves = tuple(f"lever {number} {home}" for number, home in homes if now[number] != home)
        yield ()
        yield from ((move,) for move in moves[:_TRIED_SINGLY])
        if moves[1:]:
            yield moves
