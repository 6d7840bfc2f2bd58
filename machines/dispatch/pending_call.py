"""A clock call that is booked at most once, at the earliest time asked for."""

from __future__ import annotations

from collections.abc import Callable

from machines.logic.clock import Call, Clock, SavedCall, saved


class PendingCall:
    def __init__(self, clock: Clock, action: Callable[[], None]) -> None:
        self._clock, self._action = clock, action
        self._call: Call | None = None

    def save(self) -> SavedCall:
        return saved(self._call)

    def load(self, call: SavedCall) -> None:
        self._call = self._clock.resume(call, self._action)

    def within(self, delay: int) -> None:
        """Make the call after this delay, unless it is already due sooner."""
        call = self._call
        if call and call.action and call.time <= self._clock.now + delay:
            return
        if call:
            call.cancel()
        self._call = self._clock.after(delay, self._action)
