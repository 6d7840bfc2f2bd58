"""Virtual time: whole milliseconds, moving from one event to the next."""

from __future__ import annotations

import heapq
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(eq=False, slots=True)
class Call:
    """`action` is a bound method or a partial of one, never a closure, so a plant can be copied."""

    time: int
    action: Callable[[], None] | None

    def cancel(self) -> None:
        self.action = None


class Clock:
    def __init__(self) -> None:
        self.now = 0
        self._queue: list[tuple[int, int, Call]] = []
        self._booked = 0

    def after(self, delay: int, action: Callable[[], None]) -> Call:
        """Calls due at one instant run in the order in which they were booked."""
        call = Call(self.now + max(delay, 0), action)
        self._booked += 1
        heapq.heappush(self._queue, (call.time, self._booked, call))
        return call

    def next_time(self) -> int | None:
        while self._queue and self._queue[0][2].action is None:
            heapq.heappop(self._queue)
        return self._queue[0][0] if self._queue else None

    def step(self, limit: int) -> bool:
        """Run the next call if it is due by `limit`; otherwise move on to `limit`."""
        time = self.next_time()
        if time is None or time > limit:
            self.now = max(self.now, limit)
            return False
        call = heapq.heappop(self._queue)[2]
        action, call.action, self.now = call.action, None, time
        assert action is not None
        action()
        return True
