"""How a long proof tells of its progress, is told to stop, and shares its work between cores."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing
from typing import Protocol, TypeVar

T = TypeVar("T")
R = TypeVar("R")
# Called often with the stage, the work done and the work in all. False stops the proof.
Watch = Callable[[str, int, int], bool]


class Workers(Protocol):
    def __call__(
        self, task: Callable[[int], R], count: int, waiting: Callable[[], None], /
    ) -> Generator[R, None, None]:
        """Give `task(0)` up to `task(count - 1)`, worked out in copies of this process. Only the
        results come back, so they must be plain data. `waiting` is called often meanwhile."""


class OutOfTime(Exception):
    pass


class ProofProgress:
    def __init__(self, watch: Watch | None = None, workers: Workers | None = None) -> None:
        self._watch, self._workers = watch, workers
        self.stage, self._done, self._total = "starting", 0, 0

    def check(self) -> None:
        if self._watch and not self._watch(self.stage, self._done, self._total):
            raise OutOfTime

    def through(self, stage: str, items: Sequence[T]) -> Iterator[T]:
        for done, item in enumerate(items):
            self.stage, self._done, self._total = stage, done, len(items)
            self.check()
            yield item

    def results(self, stage: str, items: Sequence[T], work: Callable[[T], R]) -> list[R]:
        """What the work gives for each item, which must be plain data."""
        if self._workers is None or len(items) < 2:
            return [work(item) for item in self.through(stage, items)]

        def task(index: int) -> R:
            # A copy of the process leaves the time limit and the terminal to the original.
            watch, self._watch = self._watch, None
            try:
                return work(items[index])
            finally:
                self._watch = watch

        with closing(self._workers(task, len(items), self.check)) as found:
            return [result for _, result in zip(self.through(stage, items), found, strict=True)]

    def doubts(
        self, stage: str, items: Sequence[T], examine: Callable[[T], Iterable[R]]
    ) -> Iterator[R]:
        """All that the examination finds wrong with the items.

        A doubt refers to machines, so it cannot come from another process. The workers only say
        which items have one, and those few are examined again here."""
        if self._workers:
            doubted = self.results(stage, items, lambda item: any(True for _ in examine(item)))
            items = [item for item, again in zip(items, doubted, strict=True) if again]
        for item in self.through(stage, items):
            yield from examine(item)
