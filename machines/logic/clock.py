"""Virtual time: whole milliseconds, moving from one event to the next."""

from __future__ import annotations

import heapq
from collections.abc import Callable
from dataclasses import dataclass

from machines.logic.checkpoint import CheckpointError, Data

# A call that is still to come, as a checkpoint holds it: its time and its number.
SavedCall = list[int] | None


@dataclass(eq=False, slots=True)
class Call:
    """`number` is its place in the order of booking. `action` is None once it is spent."""

    time: int
    number: int
    action: Callable[[], None] | None

    def cancel(self) -> None:
        self.action = None


def saved(call: Call | None) -> SavedCall:
    """Whoever books a call saves it, and books it again with `Clock.resume`."""
    return [call.time, call.number] if call and call.action else None


class Clock:
    def __init__(self) -> None:
        self.now = 0
        self._queue: list[tuple[int, int, Call]] = []
        self._booked = 0
        self._resumed: set[int] = set()

    def after(self, delay: int, action: Callable[[], None]) -> Call:
        """Calls due at one instant run in the order in which they were booked."""
        self._booked += 1
        return self._book(Call(self.now + max(delay, 0), self._booked, action))

    def resume(self, call: SavedCall, action: Callable[[], None]) -> Call | None:
        """Book a saved call again, in its old place among the others."""
        if call is None:
            return None
        time, number = map(int, call)
        if time < self.now or number > self._booked or number in self._resumed:
            raise CheckpointError(f"the clock cannot hold call {number}, due at {time} ms")
        self._resumed.add(number)
        return self._book(Call(time, number, action))

    def _book(self, call: Call) -> Call:
        heapq.heappush(self._queue, (call.time, call.number, call))
        return call

    def save(self) -> Data:
        return {"now": self.now, "booked": self._booked}

    def load(self, data: Data) -> None:
        """Drops every call. Their owners resume those that they saved."""
        self.now, self._booked = int(data["now"]), int(data["booked"])
        for _, _, call in self._queue:
            call.cancel()
        self._queue.clear()
        self._resumed.clear()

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
