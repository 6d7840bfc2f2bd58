"""Share the screen's rows among the panes. The plan comes first; the log takes what is left."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

# The rows that a pane would like, given how many can be spared.
Wish = Callable[[int], int]
_LEAST_LOG, _GOOD_LOG, _LEAST_PLAN = 3, 7, 5
_SMALL_BOARDS = _SMALL_FRAME = 7


class Rows(NamedTuple):
    plan: int
    boards: int
    frame: int
    log: int

    def less(self, count: int) -> Rows:
        """A long message borrows rows, from the log first, so that the rest stands still."""
        log = max(self.log - count, 0)
        count -= self.log - log
        boards = self.boards if count <= 0 or self.boards > _SMALL_BOARDS else 0
        spare = self.boards - boards - count
        return Rows(max(self.plan + min(spare, 0), 0), boards, self.frame, log + max(spare, 0))


def share_folded(height: int, plan: Wish, frame: Wish) -> Rows:
    """The frame is one row, and the boards are gone."""
    levers = min(frame(0), 1, height)
    room = max(height - levers - _LEAST_LOG, min(_LEAST_PLAN, height - levers))
    top = min(plan(room), room)
    return Rows(top, 0, levers, height - top - levers)


def share(height: int, plan: Wish, boards: Wish, frame: Wish, enlarged: str = "") -> Rows:
    if enlarged == "boards":
        top = min(plan(height // 3), height // 2)
        side = boards(height - top)
        return Rows(top, side, 0, height - top - side)
    if enlarged == "log":
        top = min(plan(height // 3), height // 3)
        return Rows(top, 0, 0, height - top)
    levers = frame(0)
    room = max(height - levers - _LEAST_LOG, min(_LEAST_PLAN, height))
    top = min(plan(room), room)
    levers = levers if top + levers <= height else 0

    def within(wish: Wish, room: int, otherwise: int) -> int:
        wanted = wish(room) if room > 0 else otherwise
        return max(wanted, otherwise) if wanted <= room else otherwise

    spare = height - top - levers
    side = within(boards, min(spare - _LEAST_LOG, _SMALL_BOARDS), 0)
    if levers:
        levers = within(frame, min(height - top - side - _LEAST_LOG, _SMALL_FRAME), levers)
        levers = within(frame, height - top - side - _GOOD_LOG, levers)
    side = within(boards, height - top - levers - _GOOD_LOG, side)
    return Rows(top, side, levers, max(height - top - side - levers, 0))
