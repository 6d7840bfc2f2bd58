"""One run of a working: the moves that a crew is to make, and when."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from machines.logic.checkpoint import Data
from stations.timetable import Move


def save_moves(moves: Iterable[Move]) -> list[Data]:
    return [vars(move) | {"places": list(move.places), "then": list(move.then)} for move in moves]


def load_moves(data: Iterable[Data]) -> tuple[Move, ...]:
    moves = (Move(**each) for each in data)
    return tuple(replace(move, places=tuple(move.places), then=tuple(move.then)) for move in moves)


class Booking(NamedTuple):
    """Its times count from `origin`, and `suffix` follows each name."""

    moves: tuple[Move, ...]
    origin: int
    suffix: str = ""
    timetabled: bool = True

    def save(self) -> Data:
        return self._asdict() | {"moves": save_moves(self.moves)}

    @classmethod
    def loaded(cls, data: Data) -> Booking:
        return cls(**data)._replace(moves=load_moves(data["moves"]))
