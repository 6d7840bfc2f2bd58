"""How a long proof tells of its progress, and is told to stop."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

T = TypeVar("T")
# Called often with the stage, the work done and the work in all. False stops the proof.
Watch = Callable[[str, int, int], bool]


class OutOfTime(Exception):
    pass


class ProofProgress:
    def __init__(self, watch: Watch | None = None) -> None:
        self._watch = watch
        self.stage, self._done, self._total = "starting", 0, 0

    def check(self) -> None:
        if self._watch and not self._watch(self.stage, self._done, self._total):
            raise OutOfTime

    def through(self, stage: str, items: Sequence[T]) -> Iterator[T]:
        for done, item in enumerate(items):
            self.stage, self._done, self._total = stage, done, len(items)
            self.check()
            yield item
