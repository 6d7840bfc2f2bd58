"""Share a proof's work between the machine's cores."""

import multiprocessing
import os
import signal
from collections.abc import Callable, Generator
from typing import Any, TypeVar

R = TypeVar("R")
_MOST_CORES = 8  # Each worker comes to hold its own copy of the plant.
_BATCHES = 32  # for each core, so that none is long left idle at the end
_POLL = 0.1  # seconds

# A task refers to the whole plant, which cannot be pickled. The workers inherit it by the fork.
_task: Callable[[int], Any]


def cores() -> int:
    found = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(found or 1, _MOST_CORES)


def _run(batch: range) -> list[Any]:
    return [_task(index) for index in batch]


def forked(
    task: Callable[[int], R], count: int, waiting: Callable[[], None]
) -> Generator[R, None, None]:
    global _task
    _task = task
    size = 1 + count // (_BATCHES * cores())
    batches = [range(first, min(first + size, count)) for first in range(0, count, size)]
    try:
        # Ctrl+C is for the parent, which ends the workers as it leaves.
        pool = multiprocessing.get_context("fork").Pool(
            cores(), signal.signal, (signal.SIGINT, signal.SIG_IGN)
        )
    except (OSError, ImportError):  # No more processes are allowed, or there are no semaphores.
        yield from map(task, range(count))
        return
    with pool:
        for result in [pool.apply_async(_run, (batch,)) for batch in batches]:
            while not result.ready():
                waiting()
                result.wait(_POLL)
            yield from result.get()
